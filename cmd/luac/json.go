package main

import (
	"encoding/hex"
	"encoding/json"
	"io"
	"math"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/perigee-lua/perigee/internal/code"
	"github.com/perigee-lua/perigee/internal/explain"
	"github.com/perigee-lua/perigee/internal/version"
)

// These types are the schema in docs/bytecode.md. Adding a field keeps the
// version; any other change needs a new one.
const schemaVersion = 1

type jsonListing struct {
	Format    string         `json:"format"`
	Version   int            `json:"version"`
	Language  string         `json:"language"`
	Functions []jsonFunction `json:"functions"`
}

type jsonFunction struct {
	ID           int               `json:"id"`
	Source       *string           `json:"source"`
	SourceHex    string            `json:"sourceHex,omitempty"`
	NoText       string            `json:"noText,omitempty"`
	FirstLine    int               `json:"firstLine"`
	LastLine     int               `json:"lastLine"`
	Params       int               `json:"params"`
	Vararg       bool              `json:"vararg"`
	Slots        int               `json:"slots"`
	Instructions []jsonInstruction `json:"instructions"`
	Constants    []jsonConstant    `json:"constants"`
	Locals       []jsonLocal       `json:"locals"`
	Upvalues     []jsonUpvalue     `json:"upvalues"`
	Children     []int             `json:"children"`
}

type jsonInstruction struct {
	PC       int    `json:"pc"`
	Line     *int   `json:"line"`
	Op       string `json:"op"`
	Operands []int  `json:"operands"`
	K        bool   `json:"k,omitempty"`
	Word     uint32 `json:"word"`
	Comment  string `json:"comment,omitempty"`
	Effect   string `json:"effect,omitempty"`
	Text     string `json:"text,omitempty"`
}

type jsonConstant struct {
	Type  string          `json:"type"`
	Value json.RawMessage `json:"value"`
	Exact string          `json:"exact,omitempty"`
	Hex   string          `json:"hex,omitempty"`
}

type jsonLocal struct {
	Name    string `json:"name"`
	StartPC int32  `json:"startPC"`
	EndPC   int32  `json:"endPC"`
}

type jsonUpvalue struct {
	Name    *string `json:"name"`
	InStack bool    `json:"inStack"`
	Index   uint8   `json:"index"`
}

func listJSON(w io.Writer, main *code.Proto, opts *options, texts sources) error {
	l := jsonLister{opts: opts, texts: texts}
	l.add(main)
	out := json.NewEncoder(w)
	out.SetEscapeHTML(false)
	return out.Encode(jsonListing{"perigee-listing", schemaVersion, version.Language, l.functions})
}

type jsonLister struct {
	opts      *options
	texts     sources
	functions []jsonFunction
}

// add numbers functions as the plain listing does.
func (l *jsonLister) add(p *code.Proto) (id int) {
	id = len(l.functions) + 1
	l.functions = append(l.functions, jsonFunction{})
	f := jsonFunction{
		ID: id, Source: orNull(p.Source, p.HasSource), SourceHex: hexUnlessUTF8(p.Source),
		FirstLine: p.LineDefined, LastLine: p.LastLineDefined,
		Params: p.NumParams, Vararg: p.IsVararg, Slots: p.MaxStack,
		Instructions: instructionsOf(p),
		Constants:    each(p.Constants, constantOf),
		Locals:       each(p.Locals, func(v code.Local) jsonLocal { return jsonLocal{v.Name, v.StartPC + 1, v.EndPC + 1} }),
		Upvalues:     each(p.Upvalues, upvalueOf),
		Children:     each(p.Children, l.add),
	}
	l.annotate(&f, p)
	l.functions[id-1] = f
	return id
}

func (l *jsonLister) annotate(f *jsonFunction, p *code.Proto) {
	if l.opts.withEffects {
		for pc, effect := range explain.Effects(p) {
			f.Instructions[pc].Effect = effect
		}
	}
	if !l.opts.withSource {
		return
	}
	text, err := l.texts.of(p)
	if err != nil {
		f.NoText = err.Error()
		return
	}
	previous := 0
	for pc, line := range p.Lines() {
		if line != previous {
			f.Instructions[pc].Text, previous = text.line(line), line
		}
	}
}

func instructionsOf(p *code.Proto) []jsonInstruction {
	instructions := make([]jsonInstruction, len(p.Code))
	for pc, i := range p.Code {
		operands, k := strings.CutSuffix(i.Operands(), "k")
		instructions[pc] = jsonInstruction{
			PC: pc + 1, Op: i.Op().String(), K: k, Word: uint32(i), Comment: p.Comment(pc),
			Operands: each(strings.Fields(operands), func(text string) int {
				n, _ := strconv.Atoi(text)
				return n
			}),
		}
	}
	for pc, line := range p.Lines() {
		instructions[pc].Line = &line
	}
	return instructions
}

func constantOf(k code.Constant) jsonConstant {
	switch k.Kind {
	case code.ConstNil:
		return jsonConstant{Type: "nil"}
	case code.ConstInt:
		return jsonConstant{Type: "integer", Value: []byte(k.String()), Exact: k.String()}
	case code.ConstFloat:
		return floatOf(k.Float())
	case code.ConstString:
		value, _ := json.Marshal(k.Str())
		return jsonConstant{Type: "string", Value: value, Hex: hexUnlessUTF8(k.Str())}
	}
	return jsonConstant{Type: "boolean", Value: []byte(k.String())}
}

func floatOf(f float64) jsonConstant {
	exact := strconv.FormatFloat(f, 'g', -1, 64)
	if math.IsInf(f, 0) || math.IsNaN(f) {
		return jsonConstant{Type: "float", Exact: strings.ToLower(strings.TrimPrefix(exact, "+"))}
	}
	return jsonConstant{Type: "float", Value: []byte(exact), Exact: exact}
}

func upvalueOf(up code.Upvalue) jsonUpvalue {
	return jsonUpvalue{orNull(up.Name, up.Name != ""), up.InStack, up.Index}
}

func hexUnlessUTF8(text string) string {
	if utf8.ValidString(text) {
		return ""
	}
	return hex.EncodeToString([]byte(text))
}

func orNull(text string, present bool) *string {
	if present {
		return &text
	}
	return nil
}

// each never returns nil, which JSON would write as null.
func each[T, U any](items []T, convert func(T) U) []U {
	converted := make([]U, len(items))
	for i, item := range items {
		converted[i] = convert(item)
	}
	return converted
}
