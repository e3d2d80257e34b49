#include "support/shell.h"

#include <fmt/core.h>
#include <sys/wait.h>

#include <cstdlib>

#include "core/base/files.h"
#include "support/folders.h"

namespace mullion::test {

ShellResult runIn(const std::filesystem::path& folder, const std::string& line) {
  const ScratchFolder own;
  writeFile(own / "line", line);
  const int status = std::system(
      fmt::format("cd '{0}' && unset DISPLAY WAYLAND_DISPLAY && PATH='{1}':\"$PATH\" && "
                  "exec bash '{2}/line' >'{2}/out' 2>'{2}/error' </dev/null",
                  folder.string(), buildFolder().string(), own.path().string())
          .c_str());
  return {WIFEXITED(status) ? WEXITSTATUS(status) : -1, readFile(own / "out"),
          readFile(own / "error")};
}

std::filesystem::path buildFolder() {
  return MULLION_BUILD_FOLDER;
}

}  // namespace mullion::test
