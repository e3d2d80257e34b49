#include "document/file/shape_file.h"

#include <algorithm>
#include <bit>
#include <cstring>

#include "core/base/error.h"

namespace mullion::inline document {
namespace {

static_assert(std::endian::native == std::endian::little);

struct Record {
  std::uint32_t material = 0;
  std::array<std::array<float, 8>, 3> corners{};
};

}  // namespace

std::string encodeShape(const Shape& shape, Materials& materials) {
  std::vector<Record> records;
  records.reserve(shape.triangles.size());
  std::size_t index = 0;
  for (const Triangle& triangle : shape.triangles) {
    if (index >= materials.size() || materials[index] != triangle.material) {
      index = std::ranges::find(materials, triangle.material) - materials.begin();
      materials.resize(std::max(materials.size(), index + 1), triangle.material);
    }
    Record& record = records.emplace_back(Record{static_cast<std::uint32_t>(index)});
    for (int i = 0; i < 3; ++i) {
      const auto& [position, normal, uv] = triangle.corners[i];
      Eigen::Vector<float, 8>::Map(record.corners[i].data()) << position, normal, uv;
    }
  }
  std::string bytes(records.size() * sizeof(Record), '\0');
  std::memcpy(bytes.data(), records.data(), bytes.size());
  return bytes;
}

std::shared_ptr<const Shape> decodeShape(std::string_view bytes, const Materials& materials) {
  constexpr float greatest_m = 1e5;
  if (bytes.empty() || bytes.size() % sizeof(Record) != 0) {
    fail("it must hold {} bytes for each of one or more triangles", sizeof(Record));
  }
  Soup soup(bytes.size() / sizeof(Record));
  for (Triangle& triangle : soup) {
    std::array<char, sizeof(Record)> raw{};
    bytes.remove_prefix(bytes.copy(raw.data(), raw.size()));
    const auto record = std::bit_cast<Record>(raw);
    if (record.material >= materials.size()) {
      fail("there is no material {}", record.material);
    }
    triangle.material = materials[record.material];
    for (int i = 0; i < 3; ++i) {
      const Eigen::Vector<float, 8> values(record.corners[i].data());
      if (!values.allFinite() || values.head<3>().cwiseAbs().maxCoeff() > greatest_m) {
        fail("a coordinate is not finite, or is past {:g} m", greatest_m);
      }
      triangle.corners[i] = {values.head<3>(), values.segment<3>(3), values.tail<2>()};
    }
  }
  return Shape::of(std::move(soup));
}

}  // namespace mullion::inline document
