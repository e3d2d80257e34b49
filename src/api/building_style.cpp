#include "api/state.h"
#include "core/base/files.h"
#include "core/base/text.h"
#include "core/grammar/derive.h"
#include "formats/mesh_reader.h"
#include "project/design.h"
#include "project/project_file.h"

namespace mullion {

BuildingStyle BuildingStyle::open(const std::filesystem::path& path, const Progress& progress) {
  if (isMeshName(path)) {
    return Project::fromMesh(path, {}, nullptr, progress).style();
  }
  std::variant<Document, Style> content = openFile(path);
  if (const Style* style = std::get_if<Style>(&content)) {
    return BuildingStyle(std::make_shared<State>(State{*style, path.string()}));
  }
  const Project::State project{std::get<Document>(std::move(content)), path.string()};
  return Project(std::make_shared<Project::State>(project)).style(progress);
}

void BuildingStyle::save(const std::filesystem::path& path) const {
  saveStyle(state_->style, path);
}

const std::string& BuildingStyle::rules() const {
  return state_->style.text();
}

void BuildingStyle::saveRules(const std::filesystem::path& path) const {
  writeFile(path, rules());
}

BuildingStyle BuildingStyle::withRules(const std::string& text) const {
  const Style style = state_->style.withText(decodeText(text));
  const Building trial = boxBuilding({24, 12, 16}, {BlockKind::gable, 30});
  derive(solidsOf(trial), style);
  return BuildingStyle(std::make_shared<State>(State{style, "the rules"}));
}

BuildingStyle BuildingStyle::withRulesFrom(const std::filesystem::path& path) const {
  const std::string text = readFile(path);
  const BuildingStyle changed = within(path.string(), [&] { return withRules(text); });
  return BuildingStyle(std::make_shared<State>(State{changed.state_->style, path.string()}));
}

}  // namespace mullion
