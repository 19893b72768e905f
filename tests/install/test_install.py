"""segsim as others get it: installed, packaged, or fetched by their own build."""

import os
import re
import shlex
import shutil
import subprocess
from pathlib import Path

import harness
from harness import ROOT

BUILD = harness.SEGSIM.parent
CMAKE = Path(os.environ.get("CMAKE") or shutil.which("cmake"))
CC = os.environ.get("CC", "cc")
HEAVY_LIBRARIES = "SDL|simavr|erilat|freetype|fontconfig|libzip|libelf"

# Valid as C and as C++. It needs the built-in boards and libpng.
PROGRAM = """#include <segsim.h>
int main(void) {
    segsim_device *device = segsim_device_create(NULL, "tm1637-colon", NULL, 0);
    const bool fine = segsim_device_settle(device) && segsim_device_save_png(device, "panel.png");
    segsim_device_destroy(device);
    return fine && segsim_version()[0] == '1' ? 0 : 1;
}
"""


class Case(harness.Case):
    def shell(self, *command, **environment):
        result = subprocess.run(list(map(str, command)), cwd=self.dir, text=True,
                                stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
                                env={**os.environ, **environment})
        self.assertEqual(result.returncode, 0, result.stdout[-4000:])
        return result.stdout

    def install(self):
        """Into one folder, which then moves to another with a space in its name."""
        self.shell(CMAKE, "--install", BUILD, "--prefix", self.dir / "first")
        return (self.dir / "first").rename(self.dir / "my prefix")

    def build_project(self, source, *options):
        self.shell(CMAKE, "-S", source, "-B", "build", *options)
        self.shell(CMAKE, "--build", "build")

    def assert_complete(self, prefix):
        expected = {"segsim.h", "libsegsim.a", "segsim.pc", "segsim-config.cmake",
                    "scenario.schema.json", "board.schema.json"}
        self.assertLessEqual(expected, {file.name for file in prefix.rglob("*")})
        self.assertTrue((prefix / "share/bash-completion/completions/segsim").is_file())
        self.assertTrue(list(prefix.glob("share/man/man1/segsim.1*")))
        manual = prefix / "share/doc/segsim"
        for page in manual.rglob("*.md"):
            for link in re.findall(r"\]\((?!https?:)([^)#]+)", page.read_text()):
                self.assertTrue((page.parent / link).exists(), (page, link))
        self.assertIn("Verilator", (manual / "notices.txt").read_text())
        self.assertTrue((manual / "examples/drivers/sm1612.c").is_file())
        self.write("s.json", {"board": "tm1637-colon", "steps": [
            {"show": "12:34"}, {"wait": "20ms"}, {"expect": {"text": "12:34"}}]})
        self.shell(prefix / "bin/segsim", "run", "s.json", *harness.LOCKSTEP)
        if harness.built_with("WINDOW"):
            # Only segsim-view reads the file, so its complaint shows that it was found.
            result = subprocess.run([prefix / "bin/segsim", "view", "absent.json"], cwd=self.dir,
                                    capture_output=True, text=True, timeout=60,
                                    env={"SDL_VIDEODRIVER": "dummy", "SDL_AUDIODRIVER": "dummy"})
            self.assertIn("absent.json", result.stderr)


class Installed(Case):
    def test_the_program_runs_with_its_built_in_boards(self):
        self.assert_complete(self.install())

    @harness.needs_tool("pkg-config", "c++", "readelf")
    def test_pkg_config_links_from_c_and_cxx(self):
        prefix = self.install()
        if self.shell("pkg-config", "--version").startswith("0."):
            # Unlike pkgconf, the original pkg-config splits a .pc file's own path at a space.
            prefix = prefix.rename(self.dir / "prefix")
        folder = next(prefix.rglob("segsim.pc")).parent
        flags = self.shell("pkg-config", "--cflags", "--libs", "segsim",
                           PKG_CONFIG_PATH=str(folder))
        for compiler, dialect, name in (CC, "c99", "a.c"), ("c++", "c++11", "a.cpp"):
            self.shell(compiler, f"-std={dialect}", "-Wall", "-Wextra", "-pedantic", "-Werror",
                       self.write(name, PROGRAM), *shlex.split(flags))
            self.assertEqual(self.shell("./a.out"), "")
        self.assertNotRegex(flags + self.shell("readelf", "--dynamic", "a.out"), HEAVY_LIBRARIES)

    @harness.needs_tool("nm")
    def test_the_library_takes_no_name_but_its_own(self):
        library = next(self.install().rglob("libsegsim.a"))
        symbols = self.shell("nm", "-g", "--defined-only", library)
        names = re.findall(r"^\w+ [A-Z] (\S+)", symbols, re.M)
        self.assertIn("segsim_device_create", names)
        self.assertEqual([name for name in names if not name.startswith("segsim_")], [])

    def test_find_package_builds_the_example_drivers(self):
        source = shutil.copytree(ROOT / "examples" / "drivers", self.dir / "drivers")
        self.build_project(source, f"-DCMAKE_PREFIX_PATH={self.install()}")
        self.shell(CMAKE.with_name("ctest"), "--test-dir", "build", "--no-tests=error")


class Fetched(Case):
    @harness.needs_tool("git", "c++")
    def test_fetch_content_builds_only_the_library(self):
        repository = shutil.copytree(ROOT, self.dir / "segsim",
                                     ignore=shutil.ignore_patterns(".git", "build*"))
        git = ["git", "-C", repository, "-c", "user.name=test", "-c", "user.email=test@localhost",
               "-c", "commit.gpgsign=false"]
        self.shell(*git, "init", "--initial-branch=main")
        self.shell(*git, "add", ".")
        self.shell(*git, "commit", "--message=all")
        self.write("app/a.cpp", PROGRAM)
        self.write("app/CMakeLists.txt", f"""cmake_minimum_required(VERSION 3.21)
            project(app CXX)
            include(FetchContent)
            FetchContent_Declare(segsim GIT_REPOSITORY "file://{repository}" GIT_TAG main)
            FetchContent_MakeAvailable(segsim)
            add_executable(app a.cpp)
            target_link_libraries(app PRIVATE segsim::segsim)""")
        self.build_project("app")
        self.shell("build/app")
        built = self.dir / "build" / "_deps" / "segsim-build"
        self.assertEqual([file.name for file in built.rglob("*.a")], ["libsegsim.a"])
        self.assertNotRegex((self.dir / "build" / "CMakeCache.txt").read_text(), HEAVY_LIBRARIES)


class Packaged(Case):
    @harness.needs_tool("dpkg-deb", "dpkg-shlibdeps", "file")
    def test_the_deb_holds_everything_and_names_what_it_needs(self):
        self.shell(CMAKE.with_name("cpack"), "--config", BUILD / "CPackConfig.cmake",
                   "-B", self.dir)
        package, = self.dir.glob("segsim_*.deb")
        depends = self.shell("dpkg-deb", "--field", package, "Depends")
        parts = {"AVR": "libsimavr", "WINDOW": "libsdl2"}
        for name in ("libc6", "libzip", "libcjson", "libpng",
                     *(name for part, name in parts.items() if harness.built_with(part))):
            self.assertIn(name, depends)
        # apt installs what is recommended too.
        self.assertNotIn("-dev", self.shell("dpkg-deb", "--field", package, "Depends", "Recommends"))
        self.assertIn("libcjson-dev", self.shell("dpkg-deb", "--field", package, "Suggests"))
        self.shell("dpkg-deb", "--extract", package, "root")
        self.assert_complete(self.dir / "root" / "usr")


if __name__ == "__main__":
    harness.main()
