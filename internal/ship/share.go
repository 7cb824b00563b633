package main

import (
	"bytes"
	"embed"
	"fmt"
	"strings"
	"text/template"

	"github.com/perigee-lua/perigee/internal/version"
)

//go:embed templates
var templates embed.FS

const module = "github.com/perigee-lua/perigee"

func helpOf(name string) (string, error) {
	return goTool(platform{}, "run", "-trimpath", module+"/cmd/"+name, "--help")
}

// sharedFiles returns the contents of the folder "share".
func sharedFiles() (files []file, err error) {
	for _, name := range commandNames {
		help, err := helpOf(name)
		if err != nil {
			return nil, err
		}
		more, err := filesFromHelp(name, help)
		if err != nil {
			return nil, err
		}
		files = append(files, more...)
	}
	return files, nil
}

func filesFromHelp(name, help string) (files []file, err error) {
	c, err := parseHelp(name, help)
	if err != nil {
		return nil, err
	}
	set := template.Must(template.New("").Funcs(template.FuncMap{
		"version": func() string { return version.Perigee },
		"roff":    strings.NewReplacer(`\`, `\e`, "-", `\-`, "'", `\(aq`, `"`, `\(dq`).Replace,
		"zsh":     strings.NewReplacer("'", `'\''`, "[", `\[`, "]", `\]`, `\`, `\\`).Replace,
		"fish":    strings.NewReplacer("'", `\'`, `\`, `\\`).Replace,
	}).ParseFS(templates, "templates/*"))
	for _, kind := range []struct{ template, path string }{
		{name + ".1", "man/man1/%s.1"},
		{"bash", "bash-completion/completions/%s"},
		{"zsh", "zsh/site-functions/_%s"},
		{"fish", "fish/vendor_completions.d/%s.fish"},
	} {
		var text bytes.Buffer
		if err := set.ExecuteTemplate(&text, kind.template, c); err != nil {
			return nil, err
		}
		files = append(files, file{fmt.Sprintf(kind.path, name), dataMode, text.Bytes()})
	}
	return files, nil
}
