package main

import (
	"crypto/sha256"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/perigee-lua/perigee/internal/version"
)

type platform struct{ os, arch string }

func (p platform) isWindows() bool { return p.os == "windows" }

// dist writes an archive for each platform, and SHA256SUMS.
func dist(folder string, platforms []string) error {
	shared, err := sharedFiles()
	if err != nil {
		return err
	}
	var sums []byte
	for _, name := range platforms {
		system, arch, ok := strings.Cut(name, "/")
		if !ok {
			return fmt.Errorf("%q is not OS/ARCH", name)
		}
		archive, err := release(platform{system, arch}, shared)
		if err == nil {
			err = writeFiles(folder, []file{archive})
		}
		if err != nil {
			return err
		}
		fmt.Println(filepath.Join(folder, archive.name))
		sums = fmt.Appendf(sums, "%x  %s\n", sha256.Sum256(archive.contents), archive.name)
	}
	return writeFiles(folder, []file{{"SHA256SUMS", dataMode, sums}})
}

func release(target platform, shared []file) (archive file, err error) {
	programs, err := build(target)
	if err != nil {
		return archive, err
	}
	texts, err := readFiles(".", dataMode, "LICENSE", "README.md", "docs/*.md")
	if err != nil {
		return archive, err
	}
	notices, err := licenses(target)
	if err != nil {
		return archive, err
	}
	files := slices.Concat(within("bin", programs), texts, within("licenses", notices))
	name := fmt.Sprintf("perigee-%s-%s-%s", version.Perigee, target.os, target.arch)
	if target.isWindows() {
		return zipArchive(name, within(name, files))
	}
	return tarArchive(name, within(name, append(files, within("share", shared)...)))
}

func within(folder string, files []file) []file {
	moved := slices.Clone(files)
	for i := range moved {
		moved[i].name = folder + "/" + moved[i].name
	}
	return moved
}

func packages() (paths []string) {
	for _, name := range commandNames {
		paths = append(paths, module+"/cmd/"+name)
	}
	return paths
}

func build(target platform) ([]file, error) {
	folder, err := os.MkdirTemp("", "perigee")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(folder)
	args := append([]string{"build", "-trimpath", "-ldflags=-s -w", "-o", folder}, packages()...)
	if _, err := goTool(target, args...); err != nil {
		return nil, err
	}
	return readFiles(folder, programMode, "*")
}

// licenses returns the terms of the other code that is linked in, Go's own among them.
func licenses(target platform) (files []file, err error) {
	const format = `{{with .Module}}{{if not .Main}}{{.Path}} {{.Dir}}{{end}}{{else}}go {{.Root}}{{end}}`
	listed, err := goTool(target, append([]string{"list", "-deps", "-f", format}, packages()...)...)
	if err != nil {
		return nil, err
	}
	for _, line := range slices.Compact(slices.Sorted(strings.Lines(listed))) {
		name, folder, _ := strings.Cut(strings.TrimSpace(line), " ")
		if folder == "" {
			continue
		}
		found, err := readFiles(folder, dataMode, "LICENSE*", "NOTICE*")
		if err != nil {
			return nil, err
		}
		if len(found) == 0 {
			fmt.Fprintf(os.Stderr, "ship: %s has no licence file to include\n", folder)
		}
		files = append(files, within(name, found)...)
	}
	return files, nil
}

// readFiles returns the files in a folder that match any of the patterns.
func readFiles(folder string, mode os.FileMode, patterns ...string) (files []file, err error) {
	root := os.DirFS(folder)
	for _, pattern := range patterns {
		names, _ := fs.Glob(root, pattern) // the patterns are valid
		for _, name := range names {
			contents, err := fs.ReadFile(root, name)
			if err != nil {
				return nil, err
			}
			files = append(files, file{name, mode, contents})
		}
	}
	return files, nil
}
