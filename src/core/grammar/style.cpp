#include "core/grammar/style.h"

#include <algorithm>
#include <set>

#include "core/grammar/program.h"

namespace mullion::inline core {
namespace {

constexpr double least_size_m = 0.001;

constexpr double greatest_relief_m = 100;

void checkForm(const PhotoPatch& patch) {
  if (std::abs(patch.relief.depth_m) + std::abs(patch.relief.flare_m) > greatest_relief_m) {
    fail("its depth and flare must be under {} m", greatest_relief_m);
  }
  const auto is_sound = [](const Panel& panel) {
    return panel.low.minCoeff() >= 0 && (panel.high - panel.low).minCoeff() > 0 &&
           panel.high.maxCoeff() <= 1 && std::abs(panel.depth_m) <= greatest_relief_m;
  };
  if (patch.relief.panels.size() > most_panels ||
      !std::ranges::all_of(patch.relief.panels, is_sound)) {
    fail("it may have {} panels, each a box inside the unit square", most_panels);
  }
  if (patch.views.size() > most_terminal_views || patch.views.empty() != patch.variants.empty()) {
    fail("it needs both views and variants or neither, and at most {} views", most_terminal_views);
  }
  for (const PatchVariant& variant : patch.variants) {
    if (variant.views.empty() || variant.views.size() > most_variant_views ||
        std::ranges::max(variant.views) >= patch.views.size()) {
      fail("each variant must list 1 to {} of its views", most_variant_views);
    }
  }
}

void checkForm(const MeshPart& part) {
  if (std::abs(part.back_m) > greatest_relief_m) {
    fail("its depth must be under {} m", greatest_relief_m);
  }
}

void check(const Terminal& terminal, const std::set<std::string>& names) {
  if (!terminal.size_m.allFinite() || terminal.size_m.minCoeff() < least_size_m) {
    fail("its size must be above zero");
  }
  if (!terminal.fallback.empty() && !names.contains(terminal.fallback)) {
    fail("its fallback '{}' is no terminal", terminal.fallback);
  }
  std::visit([](const auto& form) { checkForm(form); }, terminal.form);
}

}  // namespace

Style::Style(std::string text, std::vector<Terminal> terminals, RoofForm roof)
    : text_(std::move(text)),
      terminals_(std::make_shared<std::vector<Terminal>>(std::move(terminals))),
      face_pictures_(std::make_shared<std::vector<FacePicture>>()),
      pictured_terminals_(terminals_),
      roof_(roof) {
  constexpr double greatest_eaves_m = 10;
  if (roof.eaves_m < 0 || roof.eaves_m > greatest_eaves_m) {
    fail("its eaves must reach from 0 to {} m", greatest_eaves_m);
  }
  std::set<std::string> names;
  for (const Terminal& terminal : *terminals_) {
    if (!names.insert(terminal.name).second) {
      fail("two terminals are named '{}'", terminal.name);
    }
  }
  for (const Terminal& terminal : *terminals_) {
    within("terminal '" + terminal.name + "'", [&] { check(terminal, names); });
  }
  program_ = std::make_shared<Program>(compile(parseRules(text_), *terminals_));
}

Style Style::bare() {
  return {R"(Building --> comp(f) { roof : i("roof") | top : i("roof") | all : i("wall") })",
          {{.name = "wall", .kind = CellKind::wall, .sizing = Sizing::variable},
           {.name = "roof", .kind = CellKind::roof, .sizing = Sizing::variable}}};
}

Style Style::withText(std::string text) const {
  Style style = *this;
  style.program_ = std::make_shared<Program>(compile(parseRules(text), *terminals_));
  style.text_ = std::move(text);
  return style;
}

Style Style::withFacePictures(std::vector<FacePicture> pictures) const {
  if (pictures.empty() && face_pictures_->empty()) {
    return *this;
  }
  std::vector<Terminal> all = *terminals_;
  for (const FacePicture& picture : pictures) {
    const auto original = std::ranges::find(*terminals_, picture.terminal, &Terminal::name);
    if (original == terminals_->end() || !variesAlong(original->sizing, 0) ||
        picture.box.sizes().minCoeff() < least_size_m) {
      fail("a face picture needs a box, and a terminal that repeats sideways; '{}' gives none",
           picture.terminal);
    }
    all.push_back({.name = fmt::format("{}.{}", original->name, all.size()),
                   .kind = original->kind,
                   .sizing = original->sizing,
                   .size_m = picture.box.sizes(),
                   .form = PhotoPatch::showing(picture.picture, original->relief())});
  }
  Style style = *this;
  style.face_pictures_ = std::make_shared<std::vector<FacePicture>>(std::move(pictures));
  style.pictured_terminals_ = std::make_shared<std::vector<Terminal>>(std::move(all));
  return style;
}

std::optional<Vec3> Style::ownSize() const {
  const Instruction& first = program_->rules.front().code.front();
  if (first.kind != Instruction::Kind::within) {
    return std::nullopt;
  }
  return Vec3(first.values[0].constant, first.values[1].constant, first.values[2].constant);
}

std::size_t Style::ruleCount() const {
  return program_->rules.size();
}

}  // namespace mullion::inline core
