// Package langtest holds the test that runs the language tests: every
// testdata/<area>/<name>.lua with a <name>.out beside it is run in its folder by
// a freshly built lua command, and must print exactly that and succeed.
package langtest
