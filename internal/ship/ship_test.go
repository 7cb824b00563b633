package main

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"io"
	"io/fs"
	"regexp"
	"slices"
	"strings"
	"testing"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func TestParseHelp(t *testing.T) {
	got := must(parseHelp("x", `usage: x [options]
  -l mod    require
  -         stop
      --log a|b[=a]   say more
      --out FILE      write - it
      --help          help
`))
	want := []option{
		{"-l", "mod", false, "require"}, {"-", "", false, "stop"}, {"--log", "a|b", true, "say more"},
		{"--out", "FILE", false, "write - it"}, {"--help", "", false, "help"},
	}
	if !slices.Equal(got.Options, want) {
		t.Errorf("got %v", got.Options)
	}
	if _, err := parseHelp("x", "  -h, --help   a new style"); err == nil {
		t.Error("an option was passed over")
	}
}

func TestEveryOptionIsInEveryFile(t *testing.T) {
	for _, name := range commandNames {
		help := must(helpOf(name))
		flags := regexp.MustCompile(`(?m)^ +(--?\w[-\w]*)`).FindAllStringSubmatch(help, -1)
		if len(flags) < 8 {
			t.Fatalf("too few options in\n%s", help)
		}
		plain := strings.NewReplacer(`\-`, "-", `\fB`, " ", "options -l ", "options --", "options -o ", "options -")
		for _, f := range must(filesFromHelp(name, help)) {
			for _, flag := range flags {
				if !regexp.MustCompile(`[ '*]` + flag[1] + `[^-\w]`).MatchString(plain.Replace(string(f.contents))) {
					t.Errorf("%s lacks %s", f.name, flag[1])
				}
			}
		}
	}
}

func TestArchivesKeepNamesModesAndContents(t *testing.T) {
	files := within("top", []file{{"bin/lua", programMode, []byte("code")}})

	packed := must(tarArchive("x", files))
	tarred := tar.NewReader(must(gzip.NewReader(bytes.NewReader(packed.contents))))
	if h := must(tarred.Next()); h.Name != "top/bin/lua" || h.Mode != programMode || string(must(io.ReadAll(tarred))) != "code" {
		t.Errorf("%s has %+v", packed.name, h)
	}

	packed = must(zipArchive("x", files))
	zipped := must(zip.NewReader(bytes.NewReader(packed.contents), int64(len(packed.contents))))
	if got := must(fs.ReadFile(zipped, "top/bin/lua")); string(got) != "code" {
		t.Errorf("%s has %q", packed.name, got)
	}
}
