#pragma once

#include <cstdint>
#include <numeric>
#include <optional>
#include <unordered_map>
#include <utility>
#include <vector>

#include "core/base/random.h"
#include "core/geometry/vectors.h"

namespace mullion::mesh {

/// A spatial hash that finds points to within a tolerance along each axis. Only points with the
/// same tag match.
class PointIndex {
 public:
  explicit PointIndex(double tolerance) : tolerance_(tolerance) {}

  std::uint32_t size() const { return static_cast<std::uint32_t>(entries_.size()); }
  const Vec3& operator[](std::uint32_t index) const { return entries_[index].point; }

  /// Points are numbered as they come.
  std::uint32_t add(const Vec3& point, std::uint64_t tag = 0) {
    const auto [head, is_new] = heads_.try_emplace(keyOf(cellOf(point), tag), none);
    entries_.push_back({point, std::exchange(head->second, size())});
    return size() - 1;
  }

  /// The number of a near point for which `accepts` is true.
  template <typename Test>
  std::optional<std::uint32_t> find(const Vec3& point, std::uint64_t tag,
                                    const Test& accepts) const {
    const Cell low = cellOf(point.array() - tolerance_);
    const Cell high = cellOf(point.array() + tolerance_);
    const Cell counts = high - low + 1;
    for (std::int64_t i = 0; i < counts.prod(); ++i) {
      const Cell step(i % counts.x(), i / counts.x() % counts.y(), i / counts.x() / counts.y());
      const auto head = heads_.find(keyOf(low + step, tag));
      for (std::uint32_t at = head == heads_.end() ? none : head->second; at != none;
           at = entries_[at].next) {
        if ((entries_[at].point - point).cwiseAbs().maxCoeff() <= tolerance_ && accepts(at)) {
          return at;
        }
      }
    }
    return std::nullopt;
  }

  std::optional<std::uint32_t> find(const Vec3& point, std::uint64_t tag = 0) const {
    return find(point, tag, [](std::uint32_t) { return true; });
  }

  std::uint32_t findOrAdd(const Vec3& point, std::uint64_t tag = 0) {
    const std::optional<std::uint32_t> found = find(point, tag);
    return found ? *found : add(point, tag);
  }

 private:
  using Cell = Eigen::Array<std::int64_t, 3, 1>;
  static constexpr std::uint32_t none = ~0U;
  struct Entry {
    Vec3 point;
    std::uint32_t next = none;
  };

  /// The grid is offset so that round numbers fall inside a cell, and most searches look in only
  /// one.
  Cell cellOf(const Vec3& point) const {
    return (point.array() / (10 * tolerance_) + 0.45).floor().cast<std::int64_t>();
  }
  static std::uint64_t keyOf(const Cell& cell, std::uint64_t tag) {
    return scramble(scramble(scramble(scramble(tag) + cell.x()) + cell.y()) + cell.z());
  }

  double tolerance_;
  std::unordered_map<std::uint64_t, std::uint32_t> heads_;
  std::vector<Entry> entries_;
};

/// Union-find over the numbers below a count.
class DisjointSets {
 public:
  explicit DisjointSets(std::size_t count) : parents_(count) {
    std::iota(parents_.begin(), parents_.end(), 0);
  }

  /// The least number of its set.
  std::uint32_t root(std::uint32_t item) {
    while (parents_[item] != item) {
      item = parents_[item] = parents_[parents_[item]];
    }
    return item;
  }

  void unite(std::uint32_t one, std::uint32_t other) {
    one = root(one);
    other = root(other);
    parents_[std::max(one, other)] = std::min(one, other);
  }

  /// In the order of their roots.
  std::vector<std::vector<std::uint32_t>> sets() {
    std::vector<std::vector<std::uint32_t>> all;
    std::vector<std::size_t> places(parents_.size());
    for (std::uint32_t item = 0; item < parents_.size(); ++item) {
      if (root(item) == item) {
        places[item] = all.size();
        all.emplace_back();
      }
      all[places[root(item)]].push_back(item);
    }
    return all;
  }

 private:
  std::vector<std::uint32_t> parents_;
};

}  // namespace mullion::mesh
