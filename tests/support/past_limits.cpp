#include "support/past_limits.h"

#include <fstream>

#include "core/base/files.h"
#include "core/image/codecs.h"
#include "document/file/project_file.h"
#include "support/fixtures.h"

namespace mullion::test {
namespace {

namespace fs = std::filesystem;
using Writer = std::function<void(const fs::path&)>;

std::string repeated(const std::string& text, std::size_t count) {
  std::string all;
  for (std::size_t i = 0; i < count; ++i) {
    all += text;
  }
  return all;
}

Writer textOf(const std::string& head, const std::string& item, std::size_t count,
              const std::string& tail = {}) {
  return [=](const fs::path& path) {
    std::ofstream(path, std::ios::binary) << head << repeated(item, count) << tail;
  };
}

/// The mesh fixture's terminals under other rules.
Writer styleOf(const std::string& rules) {
  return [=](const fs::path& path) {
    FileTree files = filesOf(openDocument(fixture("mesh.mullion")), {});
    files["styles/0/rules.txt"] = rules;
    writeFile(path, zipped(files));
  };
}

void writeHugePicture(const fs::path& path) {
  std::string bytes = encodeJpeg(Image::black(16, 16), 90);
  writeFile(path, bytes.replace(bytes.find("\xff\xc0") + 5, 4, "uuuu"));
}

void writeManyPhotos(const fs::path& folder) {
  fs::create_directory(folder);
  for (int i = 0; i <= 2000; ++i) {
    std::ofstream(folder / fmt::format("{}.jpg", i)) << i;
  }
}

/// Two entries, each of which says that it holds 800 MB.
void writeZipBomb(const fs::path& path) {
  const std::string text(1000, ' ');
  std::string bytes = zipped({{"project.json", text}, {"more", text}});
  for (std::size_t at = bytes.find("PK\1\2"); at != std::string::npos;
       at = bytes.find("PK\1\2", at + 1)) {
    bytes[at + 27] = '0';
  }
  writeFile(path, bytes);
}

void writeHugeFile(const fs::path& path) {
  writeFile(path, "PK");
  fs::resize_file(path, 3'000'000'000);
}

/// One mesh of 10,000 triangles, placed 3,000 times.
void writeInstances(const fs::path& path) {
  std::string roots = "0";
  for (int i = 1; i < 3000; ++i) {
    roots += fmt::format(",{}", i);
  }
  writeFile(path.parent_path() / "a.bin", std::string(360'000, '\0'));
  writeFile(path, fmt::format(
                      R"({{"asset": {{"version": "2.0"}}, "scene": 0, "scenes": [{{"nodes": [{}]}}],
      "nodes": [{}{{"mesh": 0}}], "meshes": [{{"primitives": [{{"attributes": {{"POSITION": 0}}}}]}}],
      "accessors": [{{"bufferView": 0, "componentType": 5126, "count": 30000, "type": "VEC3"}}],
      "bufferViews": [{{"buffer": 0, "byteLength": 360000}}],
      "buffers": [{{"uri": "a.bin", "byteLength": 360000}}]}})",
                      roots, repeated(R"({"mesh": 0},)", 2999)));
}

}  // namespace

std::string PastLimit::line() const {
  // The sanitizers reserve terabytes.
  const bool is_sanitized = std::getenv("MULLION_SANITIZED") != nullptr;
  return (is_sanitized ? "" : "ulimit -d 2000000; ") +
         fmt::format(fmt::runtime("mullion " + command), file);
}

const std::vector<PastLimit>& pastLimits() {
  static const std::vector<PastLimit> all{
      {"pixels", "a.jpg", writeHugePicture, "calibrate {}", "260 megapixels"},
      {"side", "a.png",
       [](const fs::path& path) { writeFile(path, encodePng(Image::black(33'000, 1))); },
       "facade {}", "32766"},
      {"photos", "many", writeManyPhotos, "capture {} -o b.mullion", "2000 photos"},
      {"file", "a.mullion", writeHugeFile, "info {}", "1000000000"},
      {"unzipped", "a.mullion", writeZipBomb, "info {}", "unzips to more"},
      {"triangles", "a.obj", textOf("v 0 0 0\nv 1 0 0\nv 0 1 0\n", "f 1 2 3\n", 20'000'001),
       "proceduralize {} -o b.mullion", "20000000"},
      {"placed_triangles", "a.gltf", writeInstances, "proceduralize {} -o b.mullion", "20000000"},
      {"derived_triangles", "a.mullion",
       styleOf("A --> row(1500, 1, 0, 0) row(1000, 0, 1, 0) s(1, 1, 1) i(\"wall1\")"),
       "export {} -o b.glb", "20000000"},
      {"values", "a.json", textOf("[", "0,", 10'000'000, "0]"), "import {} -o b.mullion",
       "10000000 values"},
      {"nested_json", "a.json", textOf("", "[", 1'000'000), "import {} -o b.mullion", "100 deep"},
      {"nested_rules", "a.mullion", styleOf("A --> " + repeated("[", 100'000)), "info {}", "64"},
      {"nested_expression", "a.mullion", styleOf("attr a = " + repeated("(", 100'000)), "info {}",
       "32 deep"},
      {"recursion", "a.mullion", styleOf("A --> t(1, 0, 0) A"), "info {}", "never ends"},
      {"steps", "a.mullion", styleOf("A --> row(1e5, 1, 0, 0) row(1e5, 0, 1, 0) NIL"), "info {}",
       "30000000 steps"},
      {"terminals", "a.mullion",
       styleOf("A --> row(1e4, 1, 0, 0) row(1e4, 0, 1, 0) s(1, 1, 1) i(\"wall1\")"), "info {}",
       "4000000 terminals"}};
  return all;
}

}  // namespace mullion::test
