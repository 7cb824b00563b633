//go:build gcstress

package heap

// Stress makes every safe point and every large allocation collect, every
// collection move the stacks, and every freed block fill with poison.
const Stress = true

const maxListed = 256 // so that ordinary tests set objects aside
