#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "document/marks.h"
#include "mullion/progress.h"

namespace mullion::survey {

struct SurveyPhoto {
  std::string name;
  std::size_t lens = 0;
  std::optional<Pose> pose;
};

/// What a survey knows, before or after solving.
struct Survey {
  Massing massing;
  std::vector<SurveyLens> lenses;
  std::vector<SurveyPhoto> photos;
  std::vector<Mark> marks;
  Ties ties;
};

struct SurveyOptions {
  /// Forget every pose, lens and free parameter first, unless ties hold the cameras.
  bool from_scratch = false;
  /// Leave the ties out.
  bool marks_only = false;
};

struct MarkReport {
  /// The root mean square distance from the mark to its line. Nothing in an unsolved photo.
  std::optional<double> rms_px;
  /// The mark was rejected as an outlier, and had no part in the result.
  bool wrong = false;
};

/// Something that the marks leave open, and the mark that would settle it.
struct Gap {
  /// The name of a photo or a parameter; or `scale`, `focal length`, `massing` or `photos`.
  std::string subject;
  /// A whole sentence for the user.
  std::string advice;
};

struct SurveyReport {
  /// One for each mark.
  std::vector<MarkReport> marks;
  /// One for each photo, over its marks that are not wrong. Nothing if it is unsolved.
  std::vector<std::optional<double>> photo_rms_px;
  double rms_px = 0;
  std::vector<Gap> gaps;
  /// The covariance of the massing's parameters, in their order; zero for those that are held or
  /// left open.
  Eigen::MatrixXd covariance;
};

struct SurveyResult {
  /// Nothing if no photo could be solved; the report then says why.
  std::optional<Survey> survey;
  SurveyReport report;
};

/// Finds the poses, lenses and free parameters that bring the model's lines onto their marks, and
/// each parameter's deviation. It needs no starting values, and uses those it has. What the marks
/// leave open keeps its value and is named in the report. Photos that ties hold need no marks.
/// Throws Error on a mark or massing that makes no sense.
SurveyResult solveSurvey(const Survey& survey, const SurveyOptions& options = {},
                         const Progress& progress = {});

}  // namespace mullion::survey
