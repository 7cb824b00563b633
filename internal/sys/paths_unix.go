//go:build unix

package sys

import "runtime"

// DirSeparator separates the directories in a path.
const DirSeparator = "/"

// DefaultPath returns the initial package.path: the reference's, with the
// places where the system's package manager installs modules.
func DefaultPath() string {
	return templates("/usr/local/share/lua/5.4") + templates("/usr/local/lib/lua/5.4") +
		templates(packagePrefix()+"/share/lua/5.4") + "./?.lua;./?/init.lua"
}

// DefaultCPath returns the initial package.cpath.
func DefaultCPath() string {
	return "/usr/local/lib/lua/5.4/?.so;" + multiarchTemplate() + packagePrefix() + "/lib/lua/5.4/?.so;" +
		"/usr/local/lib/lua/5.4/loadall.so;./?.so"
}

// ExpandExecutableDir returns path as it is: only on Windows does "!" stand
// for the executable's directory.
func ExpandExecutableDir(path string) string { return path }

func templates(dir string) string { return dir + "/?.lua;" + dir + "/?/init.lua;" }

func packagePrefix() string {
	if runtime.GOOS == "darwin" {
		return "/opt/homebrew"
	}
	return "/usr"
}

// multiarchTemplate returns where Debian keeps this processor's modules.
func multiarchTemplate() string {
	switch runtime.GOOS + "/" + runtime.GOARCH {
	case "linux/amd64":
		return "/usr/lib/x86_64-linux-gnu/lua/5.4/?.so;"
	case "linux/arm64":
		return "/usr/lib/aarch64-linux-gnu/lua/5.4/?.so;"
	}
	return ""
}
