#include "api/state.h"
#include "core/base/files.h"
#include "core/base/text.h"
#include "core/elements/derive.h"
#include "document/edits/new_buildings.h"
#include "document/file/project_file.h"
#include "formats/mesh_reader.h"
#include "workflows/design.h"

namespace mullion {

BuildingStyle BuildingStyle::open(const std::filesystem::path& path, const Progress& progress) {
  if (formats::isMeshName(path)) {
    return Project::fromMesh(path, {}, nullptr, progress).style();
  }
  const auto known = std::make_shared<KnownFile>();
  std::variant<Document, Style> content = openFile(path, known.get());
  if (const Style* style = std::get_if<Style>(&content)) {
    return BuildingStyle(
        std::make_shared<State>(State{*style, path.string(), known->files(), known->path()}));
  }
  const Project::State project{std::get<Document>(std::move(content)), path.string(), known};
  return Project(std::make_shared<Project::State>(project)).style(progress);
}

void BuildingStyle::save(const std::filesystem::path& path) const {
  saveStyle(state_->style, path, state_->inputs.without(state_->own_file));
}

const std::string& BuildingStyle::rules() const {
  return state_->style.text();
}

void BuildingStyle::saveRules(const std::filesystem::path& path) const {
  writeFile(path, rules(), state_->inputs);
}

BuildingStyle BuildingStyle::withRules(const std::string& text) const {
  const Style style = state_->style.withText(decodeText(text));
  const Building trial = boxBuilding({24, 12, 16}, {BlockKind::gable, 30});
  derive(solidsOf(trial), style);
  return BuildingStyle(
      std::make_shared<State>(State{style, "the rules", state_->inputs, state_->own_file}));
}

BuildingStyle BuildingStyle::withRulesFrom(const std::filesystem::path& path) const {
  const std::string text = readFile(path);
  State changed = *within(path.string(), [&] { return withRules(text); }).state_;
  changed.source = path.string();
  changed.inputs.add(path);
  return BuildingStyle(std::make_shared<State>(std::move(changed)));
}

}  // namespace mullion
