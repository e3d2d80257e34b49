#include "capture/mesh/topology.h"

#include <Eigen/Eigenvalues>
#include <algorithm>
#include <bit>
#include <complex>

#include "capture/mesh/point_index.h"

namespace mullion::mesh {

Topology::Topology(const Soup& soup) {
  constexpr double weld_m = 0.0005;
  PointIndex index(weld_m);
  // A cache of recent vertices: most corners belong to a triangle just before, and the full index
  // misses the processor's cache.
  struct Recent {
    Eigen::Vector3f position = Eigen::Vector3f::Constant(std::numeric_limits<float>::infinity());
    std::uint32_t point = 0;
  };
  std::array<Recent, 128> recents;
  const auto point_at = [&](const MeshVertex& vertex) {
    const auto hash =
        std::bit_cast<std::uint32_t>(vertex.position.dot(Eigen::Vector3f(0.37F, 0.61F, 0.83F)));
    Recent& recent = recents[scramble(hash) % recents.size()];
    if (recent.position != vertex.position) {
      recent = {vertex.position, index.findOrAdd(vertex.position.cast<double>())};
    }
    return recent.point;
  };
  corners.reserve(soup.size());
  for (const Triangle& triangle : soup) {
    corners.push_back({point_at(triangle.corners[0]), point_at(triangle.corners[1]),
                       point_at(triangle.corners[2])});
  }
  points.reserve(index.size());
  for (std::uint32_t i = 0; i < index.size(); ++i) {
    points.push_back(index[i]);
  }
}

std::vector<Topology::Edge> Topology::edges() const {
  std::vector<Edge> all;
  all.reserve(3 * corners.size());
  for (std::uint32_t triangle = 0; triangle < corners.size(); ++triangle) {
    for (int i = 0; i < 3; ++i) {
      const auto [from, to] = std::minmax(corners[triangle][i], corners[triangle][(i + 1) % 3]);
      all.push_back({from, to, triangle});
    }
  }
  std::ranges::sort(all);
  return all;
}

std::vector<Indices> Topology::connectedPieces() const {
  constexpr std::uint32_t none = ~0U;
  DisjointSets pieces(corners.size());
  Indices owners(points.size(), none);
  for (std::uint32_t triangle = 0; triangle < corners.size(); ++triangle) {
    for (const std::uint32_t point : corners[triangle]) {
      owners[point] = owners[point] == none ? triangle : owners[point];
      pieces.unite(owners[point], triangle);
    }
  }
  return pieces.sets();
}

Indices soundTriangles(const Soup& soup, const Topology& topology) {
  constexpr double least_area_m2 = 1e-9;
  using Key = std::tuple<std::array<std::uint32_t, 3>, bool, std::uint32_t>;
  std::vector<Key> keys;
  for (std::uint32_t i = 0; i < soup.size(); ++i) {
    std::array<std::uint32_t, 3> corners = topology.corners[i];
    std::ranges::sort(corners);
    if (corners[0] != corners[1] && corners[1] != corners[2] &&
        soup[i].span().norm() > least_area_m2) {
      keys.emplace_back(corners, soup[i].material->picture.empty(), i);
    }
  }
  std::ranges::sort(keys);
  Indices sound;
  for (std::size_t i = 0; i < keys.size(); ++i) {
    if (i == 0 || std::get<0>(keys[i]) != std::get<0>(keys[i - 1])) {
      sound.push_back(std::get<2>(keys[i]));
    }
  }
  std::ranges::sort(sound);
  return sound;
}

bool areSmooth(const Triangle& one, const Triangle& other) {
  constexpr double least_cosine = 0.87;
  return one.material == other.material &&
         std::abs(one.span().normalized().dot(other.span().normalized())) > least_cosine;
}

Soup subset(const Soup& soup, const Indices& indices) {
  Soup part;
  part.reserve(indices.size());
  for (const std::uint32_t index : indices) {
    part.push_back(soup[index]);
  }
  return part;
}

void Moments::add(const Triangle& triangle) {
  Mat3 points;
  points << triangle.at(0), triangle.at(1), triangle.at(2);
  const double own = triangle.span().norm();
  const Vec3 sum = points.rowwise().sum();
  area += own;
  first += own / 3 * sum;
  second += own / 12 * (points * points.transpose() + sum * sum.transpose());
}

Vec3 Moments::radii() const {
  const double weight = std::max(area, 1e-12);
  Eigen::SelfAdjointEigenSolver<Mat3> solver;
  solver.computeDirect(second / weight - first * first.transpose() / (weight * weight),
                       Eigen::EigenvaluesOnly);
  return solver.eigenvalues().cwiseMax(0).cwiseSqrt();
}

double mainTurnOf(const Soup& soup) {
  constexpr int bins = 45;
  constexpr double least_share = 0.25;
  constexpr double least_turn = radians(0.05);
  // Four times the bearing is the same angle for all four walls of a box.
  std::array<std::complex<double>, bins> sums{};
  double total = 0;
  for (const Triangle& triangle : soup) {
    const Vec3 span = triangle.span();
    const double area = std::hypot(span.x(), span.z());
    const double angle = 4 * std::atan2(span.x(), span.z());
    sums[std::lround(bins * (angle / radians(360) + 2)) % bins] += std::polar(area, angle);
    total += area;
  }
  std::complex<double> best;
  for (int i = 0; i < bins; ++i) {
    const std::complex<double> pair = sums[i] + sums[(i + 1) % bins];
    best = std::abs(pair) > std::abs(best) ? pair : best;
  }
  const double turn = std::arg(best) / 4;
  return std::abs(best) > least_share * total && std::abs(turn) > least_turn ? turn : 0;
}

}  // namespace mullion::mesh
