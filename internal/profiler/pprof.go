package profiler

import (
	"encoding/binary"
	"io"
)

// The field numbers of pprof's profile.proto. The file is written by hand, and not
// compressed, since the libraries for either would slow every start of the command.
const (
	profileSampleType = 1
	profileSample     = 2
	profileMapping    = 3
	profileLocation   = 4
	profileFunction   = 5
	profileStrings    = 6
	profileTime       = 9
	profileDuration   = 10
	profilePeriodType = 11
	profilePeriod     = 12

	valueType, valueUnit           = 1, 2
	sampleLocations, sampleValues  = 1, 2
	lineFunction, lineNumber       = 1, 2
	locationMapping, locationLines = 2, 4

	anyID = 1

	functionName, functionFile, functionStart             = 2, 4, 5
	mappingHasFunctions, mappingHasFiles, mappingHasLines = 7, 8, 9
)

// Write writes the profile of a stopped profiler in pprof's format.
func (p *Profiler) Write(w io.Writer) error {
	var e encoder
	e.text("") // must be the first
	cpu := e.valueType("cpu", "nanoseconds")
	out := message{}.bytes(profileSampleType, e.valueType("samples", "count")).bytes(profileSampleType, cpu).
		bytes(profilePeriodType, cpu).int(profilePeriod, int64(period)).
		int(profileTime, p.started.UnixNano()).int(profileDuration, int64(p.duration)).
		bytes(profileMapping, symbolizedMapping())
	for _, stack := range p.stacks {
		out = out.bytes(profileSample, encodeStack(stack))
	}
	for i, l := range p.locations.items {
		out = out.bytes(profileLocation, encodeLocation(locationID(i+1), l))
	}
	for i, f := range p.functions.items {
		out = out.bytes(profileFunction, e.function(functionID(i+1), f))
	}
	for _, text := range e.strings.items {
		out = out.bytes(profileStrings, []byte(text))
	}
	_, err := w.Write(out)
	return err
}

const onlyMapping = 1

// symbolizedMapping tells pprof that there is no executable to look for.
func symbolizedMapping() message {
	return message{}.int(anyID, onlyMapping).int(mappingHasFunctions, 1).int(mappingHasFiles, 1).int(mappingHasLines, 1)
}

func encodeStack(stack *callStack) (m message) {
	for _, id := range stack.calls {
		m = m.int(sampleLocations, int64(id))
	}
	return m.int(sampleValues, stack.samples).int(sampleValues, int64(stack.time))
}

func encodeLocation(id locationID, l location) message {
	line := message{}.int(lineFunction, int64(l.function)).int(lineNumber, int64(l.line))
	return message{}.int(anyID, int64(id)).int(locationMapping, onlyMapping).bytes(locationLines, line)
}

// An encoder makes the messages that refer to the table of strings.
type encoder struct{ strings numbering[string, int] }

func (e *encoder) text(s string) int64 { return int64(e.strings.number(s) - 1) }

func (e *encoder) valueType(name, unit string) message {
	return message{}.int(valueType, e.text(name)).int(valueUnit, e.text(unit))
}

func (e *encoder) function(id functionID, f function) message {
	return message{}.int(anyID, int64(id)).int(functionName, e.text(f.name)).
		int(functionFile, e.text(f.file)).int(functionStart, int64(f.line))
}

// A message is an encoded protocol buffer.
type message []byte

// The wire types.
const (
	wireVarint = 0
	wireBytes  = 2
)

func (m message) int(field uint64, n int64) message {
	return binary.AppendUvarint(binary.AppendUvarint(m, field<<3|wireVarint), uint64(n))
}

func (m message) bytes(field uint64, data []byte) message {
	return append(binary.AppendUvarint(binary.AppendUvarint(m, field<<3|wireBytes), uint64(len(data))), data...)
}
