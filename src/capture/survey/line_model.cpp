#include "capture/survey/line_model.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/base/error.h"

namespace mullion::survey {
namespace {

/// Relative to a parameter's size. It balances rounding against curvature in a forward difference.
constexpr double difference_step = 1e-6;
/// In metres for each unit of a parameter. A smaller slope is rounding error.
constexpr double least_slope = 1e-6;
/// Relative to the model's extent: a few hundredths of a pixel.
constexpr double linear_tolerance = 1e-5;

}  // namespace

LineModel::LineModel(Massing massing, std::vector<ModelLine> lines)
    : massing_(std::move(massing)), lines_(std::move(lines)), slopes_(lines_.size()) {
  for (std::size_t place = 0; place < massing_.parameters.size(); ++place) {
    if (massing_.parameters[place].free && !massing_.parameters[place].formula) {
      places_.push_back(place);
    }
  }
  stored_.resize(std::ssize(places_));
  for (Eigen::Index parameter = 0; parameter < freeCount(); ++parameter) {
    stored_[parameter] = massing_.parameters[places_[parameter]].value;
  }
  if (!place(stored_, segments_, &sides_)) {
    fail("a marked line has no place on the massing");
  }
  values_ = stored_;
}

std::vector<Parameter> LineModel::parametersAt(const Eigen::VectorXd& values) const {
  std::vector<Parameter> parameters = massing_.parameters;
  for (Eigen::Index parameter = 0; parameter < freeCount(); ++parameter) {
    parameters[places_[parameter]].value = values[parameter];
  }
  return parameters;
}

Massing LineModel::massingAt(const Eigen::VectorXd& values) const {
  return {.parameters = parametersAt(values), .blocks = massing_.blocks};
}

std::optional<std::string> LineModel::faultAt(const Eigen::VectorXd& values) const {
  try {
    validate(massingAt(values));
  } catch (const Error& error) {
    return error.what();
  }
  return std::nullopt;
}

bool LineModel::place(const Eigen::VectorXd& values, std::vector<Segment3>& segments,
                      std::vector<Sides>* sides) const {
  try {
    const NamedValues named = parameterValues(parametersAt(values));
    const std::vector<Solid> solids = placeBlocks(massing_.blocks, named);
    for (const ModelLine& line : lines_) {
      segments.push_back(locate(line, solids, named));
      if (sides != nullptr) {
        const Solid& solid = findSolid(solids, line.block);
        const std::string& beside = line.inset == Expression() ? line.beside : line.face;
        sides->push_back(
            {solid.normalOf(solid.face(line.face)), solid.normalOf(solid.face(beside))});
      }
    }
  } catch (const Error&) {
    return false;
  }
  return std::ranges::all_of(
      segments, [](const Segment3& line) { return line.from.allFinite() && line.to.allFinite(); });
}

bool LineModel::moveTo(const Eigen::VectorXd& values) {
  if (values == values_) {
    return true;
  }
  std::vector<Segment3> segments;
  std::vector<Sides> sides;
  if (!values.allFinite() || !place(values, segments, &sides)) {
    return false;
  }
  values_ = values;
  segments_ = std::move(segments);
  sides_ = std::move(sides);
  return true;
}

bool LineModel::slopesHold() const {
  if (linearised_segments_.size() != segments_.size()) {
    return false;
  }
  const double tolerance = linear_tolerance * extent();
  for (std::size_t line = 0; line < lines_.size(); ++line) {
    Segment3 expected = linearised_segments_[line];
    for (const Slope& slope : slopes_[line]) {
      const double change = values_[slope.parameter] - linearised_values_[slope.parameter];
      expected.from += change * slope.from;
      expected.to += change * slope.to;
    }
    if ((expected.from - segments_[line].from).norm() > tolerance ||
        (expected.to - segments_[line].to).norm() > tolerance) {
      return false;
    }
  }
  return true;
}

void LineModel::linearise() {
  if (slopesHold()) {
    return;
  }
  slopes_.assign(lines_.size(), {});
  for (Eigen::Index parameter = 0; parameter < freeCount(); ++parameter) {
    const double step = difference_step * std::max(1.0, std::abs(values_[parameter]));
    std::vector<Segment3> moved;
    if (!place(values_ + step * Eigen::VectorXd::Unit(freeCount(), parameter), moved, nullptr)) {
      continue;
    }
    for (std::size_t line = 0; line < lines_.size(); ++line) {
      const Slope slope{.parameter = parameter,
                        .from = (moved[line].from - segments_[line].from) / step,
                        .to = (moved[line].to - segments_[line].to) / step};
      if (slope.from.norm() + slope.to.norm() > least_slope) {
        slopes_[line].push_back(slope);
      }
    }
  }
  linearised_values_ = values_;
  linearised_segments_ = segments_;
}

bool LineModel::turns(std::size_t line, const Slope& slope) const {
  return directionOf(linearised_segments_[line]).cross(slope.to - slope.from).norm() > least_slope;
}

bool LineModel::shifts(std::size_t line, const Slope& slope) const {
  return turns(line, slope) ||
         directionOf(linearised_segments_[line]).cross(slope.from).norm() > least_slope;
}

double LineModel::extent() const {
  Box3 bounds;
  for (const Segment3& line : segments_) {
    bounds.extend(line.from).extend(line.to);
  }
  return bounds.isEmpty() ? 1 : bounds.diagonal().norm();
}

}  // namespace mullion::survey
