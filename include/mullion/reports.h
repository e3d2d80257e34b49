#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

// Lengths are in metres, with Z up. A camera's x runs right, y down and z forward, and the first
// pixel's centre is (0.5, 0.5).

namespace mullion {

using Matrix3 = std::array<std::array<double, 3>, 3>;

struct CameraInfo {
  Matrix3 intrinsics{};
  /// Brown's k1, k2, k3, p1, p2.
  std::array<double, 5> distortion{};
  Matrix3 camera_from_world{};
  std::array<double, 3> centre{};
};

struct PhotoInfo {
  std::string name;
  /// Of the upright photo.
  int width = 0;
  int height = 0;
  /// Nothing until it is solved.
  std::optional<CameraInfo> camera;
  std::size_t marks = 0;
  std::optional<double> rms_px;
  /// Where its file should be.
  std::filesystem::path path;
  bool is_missing = false;
  /// It stays the same through saving and editing.
  std::uint32_t id = 0;
  /// Photos and buildings that are solved together have the same.
  std::uint32_t capture = 0;
};

struct ParameterInfo {
  std::string name;
  double value = 0;
  /// One standard deviation, where it has been measured.
  std::optional<double> deviation;
  bool free = false;
};

struct BuildingInfo {
  std::string name;
  /// Of the bounds of its blocks.
  std::array<double, 3> size{};
  std::vector<ParameterInfo> parameters;
  std::size_t blocks = 0;
  std::size_t floors = 0;
  std::size_t rules = 0;
  /// Kinds of terminal.
  std::size_t terminals = 0;
  std::size_t instances = 0;
  std::size_t windows = 0;
  std::size_t doors = 0;
  std::size_t triangles = 0;
  /// With each kind of terminal counted once.
  std::size_t stored_triangles = 0;
  /// The walls that no photo shows, as `main/back`.
  std::vector<std::string> guessed_faces;
  /// It stays the same through saving and editing.
  std::uint32_t id = 0;
  /// That of its photos; 0 if it has none.
  std::uint32_t capture = 0;
  /// What its scale is estimated from; empty if it is not an estimate.
  std::string scale_basis;
};

struct ProjectInfo {
  std::string credit;
  std::vector<PhotoInfo> photos;
  std::vector<BuildingInfo> buildings;
  /// What the first estimated scale rests on; empty if none is an estimate.
  std::string scale_basis;
};

struct MarkInfo {
  std::string photo;
  /// The model's line, as `main front/left`.
  std::string line;
  /// Nothing in a photo that is not solved.
  std::optional<double> rms_px;
  /// The other marks outvoted it.
  bool wrong = false;
};

/// Something that the marks leave open.
struct GapInfo {
  /// A photo's or a parameter's name, or a word such as `scale`.
  std::string subject;
  std::string advice;
};

struct CaptureReport {
  /// The photos that could not be solved, and `building` if none was found.
  std::vector<GapInfo> gaps;
  std::vector<std::string> warnings;
};

struct SolveReport {
  double rms_px = 0;
  /// In the project's order.
  std::vector<MarkInfo> marks;
  std::vector<GapInfo> gaps;
  std::vector<std::string> warnings;
};

}  // namespace mullion
