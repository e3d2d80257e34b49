#include "mullion/district.h"

#include "api/state.h"
#include "workflows/district/town_plan.h"

namespace mullion {

struct District::State {
  district::TownPlan plan;
  std::string source;
  InputFiles style_inputs;
};

District District::open(const std::filesystem::path& path, const std::vector<DistrictStyle>& styles,
                        const DistrictOptions& options, const Progress& progress) {
  std::vector<district::TownStyle> own;
  InputFiles style_inputs;
  own.reserve(styles.size());
  for (const DistrictStyle& style : styles) {
    own.push_back({style.style.state_->style, style.values});
    style_inputs.add(style.style.state_->inputs);
  }
  return District(std::make_shared<State>(
      State{{path, std::move(own), options, progress}, path.string(), style_inputs}));
}

bool District::isFootprints(const std::filesystem::path& path) {
  return district::isGeoJsonName(path);
}

const DistrictReport& District::report() const {
  return state_->plan.report();
}

Project District::project(const Progress& progress) const {
  return Project(std::make_shared<Project::State>(Project::State{
      .document = within(state_->source, [&] { return state_->plan.document(progress); }),
      .source = state_->source,
      .style_inputs = state_->style_inputs}));
}

ExportReport District::exportTo(const std::filesystem::path& path, const ExportOptions& options,
                                const Progress& progress) const {
  return state_->plan.exportTo(path, options, state_->style_inputs, progress);
}

}  // namespace mullion
