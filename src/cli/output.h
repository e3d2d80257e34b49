#pragma once

#include <nlohmann/json.hpp>
#include <string>
#include <vector>

#include "mullion/calibration.h"
#include "mullion/district.h"
#include "mullion/labels.h"
#include "mullion/samples.h"

namespace mullion::cli {

using Json = nlohmann::ordered_json;

/// A command's result, for people and for programs.
struct Output {
  std::string text;
  Json json = Json::object();
  /// All the files of an export.
  std::vector<std::filesystem::path> exported_files;

  void add(const std::vector<SampleInfo>& samples);
  /// `in_full` lists every photo and parameter in the text; the JSON always has them.
  void add(const ProjectInfo& info, bool in_full);
  void add(const SolveReport& report);
  void add(const PhotoCalibration& calibration);
  void add(const PhotoLabels& labels);
  void add(const std::vector<ModelInfo>& models);
  void add(const CaptureReport& report);
  void add(const AerialReport& report);
  void add(const MeshReport& report);
  void add(const FacadeLayout& layout);
  void add(const StripesReport& report);
  void add(const HallReport& report);
  void add(const CurvedReport& report);
  void add(const ExportReport& report);
  void add(const DistrictReport& report);
  void addAssumptions(const std::vector<std::string>& sentences);
  void addWarnings(const std::vector<std::string>& sentences);
  void addWritten(const std::string& path);
  /// Lists the exported files other than `path`, which was asked for.
  void addSideFiles(const std::filesystem::path& path);
};

}  // namespace mullion::cli
