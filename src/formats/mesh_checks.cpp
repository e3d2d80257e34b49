#include "formats/mesh_checks.h"

#include <algorithm>
#include <map>
#include <sstream>

#include "core/base/error.h"
#include "core/base/limits.h"

namespace mullion::formats {
namespace {

std::uint64_t littleEndian(std::string_view bytes, std::size_t at) {
  std::uint64_t value = 0;
  for (std::size_t i = std::min(at + 4, bytes.size()); i-- > at;) {
    value = 256 * value + static_cast<unsigned char>(bytes[i]);
  }
  return value;
}

/// The lines of an OBJ whose first word is this letter.
std::size_t countLines(std::string_view obj, char letter) {
  std::size_t count = 0;
  for (std::size_t at = 0; at + 1 < obj.size(); at = std::min(obj.find('\n', at), obj.size()) + 1) {
    count += obj[at] == letter && (obj[at + 1] == ' ' || obj[at + 1] == '\t') ? 1 : 0;
  }
  return count;
}

bool usesLastVertex(std::string_view obj) {
  const std::size_t vertices = countLines(obj, 'v');
  for (const std::string& last : {fmt::format(" {}", vertices), fmt::format("\t{}", vertices),
                                  std::string(" -1"), std::string("\t-1")}) {
    for (std::size_t at = obj.rfind(last); at != std::string::npos && at > 0;
         at = obj.rfind(last, at - 1)) {
      const std::size_t end = at + last.size();
      if (end == obj.size() || std::string_view("/ \t\r\n").find(obj[end]) != std::string::npos) {
        return true;
      }
    }
  }
  return vertices == 0;
}

/// An OBJ has no end mark. A whole one ends its last line, or at least ends in a whole face.
bool isWholeObj(std::string_view text) {
  const std::size_t start = text.find_last_of("\r\n") + 1;
  std::istringstream line{std::string(text.substr(start))};
  const std::vector<std::string> words{std::istream_iterator<std::string>(line), {}};
  if (words.empty() || words[0].starts_with('#')) {
    return true;
  }
  const auto form = [](const std::string& corner) {
    return std::pair(std::ranges::count(corner, '/'), corner.ends_with('/'));
  };
  if (words[0] != "f") {
    return (words[0] == "l" || words[0] == "p" || words[0] == "end");
  }
  if (words.size() < 4 || form(words.back()) != form(words[1])) {
    return false;
  }
  return usesLastVertex(text);
}

bool isWholePly(std::string_view bytes) {
  const std::size_t end = bytes.find("end_header");
  if (end == std::string::npos) {
    return false;
  }
  const std::map<std::string, std::uint64_t> sizes{
      {"char", 1},   {"uchar", 1}, {"int8", 1},   {"uint8", 1},  {"short", 2},
      {"ushort", 2}, {"int16", 2}, {"uint16", 2}, {"double", 8}, {"float64", 8}};
  std::istringstream header{std::string(bytes.substr(0, end))};
  header.imbue(std::locale::classic());
  const auto read_size = [&](const std::string& type) {
    return sizes.contains(type) ? sizes.at(type) : 4;
  };
  double count = 0;
  double lines = 0;
  double least_bytes = 0;
  for (std::string word, name; header >> word;) {
    if (word == "comment") {
      std::getline(header, word);
    } else if (word == "element" && header >> name >> count) {
      checkTriangleCount(name == "face" ? count : 0);
      lines += count;
    } else if (word == "property" && header >> word) {
      std::uint64_t size = read_size(word);
      if (std::string item; word == "list" && header >> word >> item) {
        size = read_size(word) + (name == "face" ? 3 : 0) * read_size(item);
      }
      least_bytes += count * static_cast<double>(size);
    }
  }
  const std::string_view body = bytes.substr(std::min(bytes.find('\n', end), bytes.size() - 1) + 1);
  if (bytes.substr(0, end).find("format ascii") == std::string::npos) {
    return static_cast<double>(body.size()) >= least_bytes;
  }
  return static_cast<double>(std::ranges::count(body, '\n') + (body.ends_with('\n') ? 0 : 1)) >=
         lines;
}

bool isWholeStl(std::string_view bytes) {
  return bytes.size() >= 84 + 50 * littleEndian(bytes, 80) ||
         (bytes.find("facet") != std::string::npos &&
          bytes.rfind("endsolid") != std::string::npos &&
          bytes.rfind("endsolid") > bytes.rfind("facet"));
}

}  // namespace

void checkIsWhole(std::string_view bytes, std::string_view extension,
                  std::vector<std::string>& warnings) {
  if (bytes.find_first_not_of(" \t\r\n") == std::string::npos) {
    fail("it is empty");
  }
  // assimp would take gigabytes before it told.
  checkTriangleCount(extension == ".obj" ? static_cast<double>(countLines(bytes, 'f')) : 0);
  const bool is_whole =
      extension == ".obj"   ? isWholeObj(bytes)
      : extension == ".ply" ? isWholePly(bytes)
      : extension == ".stl" ? isWholeStl(bytes)
      : extension == ".3ds" ? bytes.size() >= std::max<std::uint64_t>(littleEndian(bytes, 2), 6)
      : extension == ".glb" ? bytes.size() >= std::max<std::uint64_t>(littleEndian(bytes, 8), 12)
                            : true;
  if (!is_whole) {
    fail("it is cut off; copy or download it again");
  }
  if (extension == ".obj" && !usesLastVertex(bytes)) {
    warnings.emplace_back("its last vertex is in no face, so it may be cut off");
  }
}

}  // namespace mullion::formats
