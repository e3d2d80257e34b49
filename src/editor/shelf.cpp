#include "editor/shelf.h"

#include <algorithm>
#include <cctype>

#include "core/base/file_names.h"
#include "core/base/files.h"
#include "core/image/codecs.h"
#include "document/edits/new_buildings.h"
#include "document/file/project_file.h"
#include "render/gl/framing.h"
#include "render/studio/picture_renderer.h"
#include "workflows/capture.h"
#include "workflows/design.h"
#include "workflows/mesh_building.h"

namespace mullion::editor {
namespace {

namespace fs = std::filesystem;
using State = ShelfItem::State;

constexpr std::string_view first_sample = "townhouse";

/// Where what is made from `source` is kept. Another version of Mullion may make it differently.
fs::path cachePath(const workflows::SampleFolders& folders, const fs::path& source,
                   const char* extension) {
  return folders.cache / "shelf" / (sha256(MULLION_VERSION + readFile(source)) + extension);
}

fs::path sampleFile(const workflows::SampleFolders& folders, const std::string& name) {
  return folders.samples / name / "project.json";
}

/// The cache only saves time, so it may be missing, damaged or unwritable.
bool attempt(const std::function<void()>& action) {
  try {
    action();
    return true;
  } catch (const Error&) {
    return false;
  }
}

Image portrait(const Building& building) {
  const Camera camera = gl::frame(boundsOf(solidsOf(building)), 30, 9, 512, 320);
  return studio::PictureRenderer().picture(
      {{std::make_shared<Elements>(elementsOf(building))}, camera});
}

/// The building that shows the item's style; nothing if that needs a capture that is not wanted.
std::optional<Building> exhibitOf(const ShelfItem& item, const workflows::SampleFolders& folders,
                                  bool cached_only, const Progress& progress) {
  if (!item.isSample()) {
    const auto content = openFile(item.file);
    const auto* style = std::get_if<Style>(&content);
    if (style == nullptr) {
      fail("{}: this is a project, not a style", item.file.string());
    }
    const Style dressing = workflows::dressingOf(*style);
    Building building = boxBuilding({20, 12, 15}, dressing.roof());
    building.style = dressing;
    return building;
  }
  const fs::path path = cachePath(folders, sampleFile(folders, item.name), ".mullion");
  Document document;
  if (!attempt([&] { document = openDocument(path); })) {
    if (cached_only) {
      return std::nullopt;
    }
    std::vector<std::string> warnings;
    document = workflows::captureStyles(workflows::openSample(item.name, false, folders), warnings,
                                        progress);
    attempt([&] { saveDocument(document, path); });
  }
  const auto styled = std::ranges::find_if(document.buildings, [](const Building& building) {
    return static_cast<bool>(building.style);
  });
  if (styled == document.buildings.end()) {
    fail("the sample '{}' has no style", item.name);
  }
  return *styled;
}

void fill(ShelfItem& item, const Building& exhibit, const workflows::SampleFolders& folders) {
  const fs::path path =
      cachePath(folders, item.isSample() ? sampleFile(folders, item.name) : item.file, ".jpg");
  item.style = exhibit.style.value();
  item.state = State::ready;
  if (!attempt([&] { item.picture = std::make_shared<Image>(decodeImage(readFile(path))); })) {
    attempt([&] {
      item.picture = std::make_shared<Image>(portrait(exhibit));
      writeFile(path, encodeJpeg(*item.picture, 92));
    });
  }
}

std::vector<ShelfItem> listItems(const workflows::SampleFolders& folders,
                                 const fs::path& user_styles) {
  std::vector<ShelfItem> items;
  std::error_code ignored;  // There is no folder until a style is put there.
  for (const fs::directory_entry& entry : fs::directory_iterator(user_styles, ignored)) {
    if (extensionOf(entry.path()) == ".mstyle") {
      items.push_back({entry.path().stem().string(), entry.path()});
    }
  }
  attempt([&] {
    for (const std::string& name : workflows::sampleNames(folders)) {
      items.push_back({name});
    }
  });
  // Samples that bring their photos are the quickest to capture.
  std::ranges::sort(items, {}, [&](const ShelfItem& item) {
    return std::tuple(item.isSample(), item.name != first_sample,
                      !fs::exists(folders.samples / item.name / "photos", ignored), item.name);
  });
  return items;
}

}  // namespace

Shelf::Shelf(workflows::SampleFolders folders, fs::path user_styles,
             const std::function<void()>& wake)
    : folders_(std::move(folders)), user_styles_(std::move(user_styles)), worker_(wake) {
  rescan();
}

void Shelf::rescan() {
  worker_.cancelAll();
  const std::vector<ShelfItem> old = std::exchange(items_, listItems(folders_, user_styles_));
  for (ShelfItem& item : items_) {
    const auto known = std::ranges::find_if(old, [&](const ShelfItem& other) {
      return other.name == item.name && other.file == item.file && other.state == State::ready;
    });
    if (known != old.end()) {
      item = *known;
    } else {
      start(item, true);
    }
  }
  ++revision_;
  const auto describe = [this](const Progress&) -> Worker::Delivery {
    return [this, samples = workflows::findSamples(folders_)] {
      for (const SampleInfo& sample : samples) {
        for (ShelfItem& item : items_) {
          if (item.isSample() && item.name == sample.name) {
            item.note = sample.description;
            item.state = item.state == State::waiting && !sample.available ? State::needs_photos
                                                                           : item.state;
          }
        }
      }
      ++revision_;
    };
  };
  // A sample that cannot be read says so when its turn comes.
  worker_.start("describe", describe, [](const std::string&) {});
}

void Shelf::start(const ShelfItem& item, bool cached_only) {
  const auto index = static_cast<std::size_t>(&item - items_.data());
  const auto job = [=, this](const Progress& progress) -> Worker::Delivery {
    std::error_code ignored;
    fs::create_directories(folders_.cache / "shelf", ignored);
    ShelfItem filled = item;
    if (const std::optional<Building> exhibit = exhibitOf(item, folders_, cached_only, progress)) {
      fill(filled, *exhibit, folders_);
    }
    return [this, index, filled] {
      items_[index] = filled;
      ++revision_;
    };
  };
  worker_.start(std::to_string(index), job, [this, index](const std::string& message) {
    items_[index].state = State::failed;
    items_[index].note = message;
    ++revision_;
  });
}

void Shelf::poll(bool may_work) {
  worker_.deliver();
  const auto next = std::ranges::find(items_, State::waiting, &ShelfItem::state);
  if (may_work && next != items_.end() && !worker_.isBusy()) {
    start(*next, false);
  }
}

fs::path Shelf::freePath(const std::string& hint) const {
  std::string stem = hint;
  std::ranges::replace_if(
      stem, [](unsigned char c) { return c < 128 && std::isalnum(c) == 0; }, ' ');
  std::error_code ignored;  // Writing the style reports it.
  fs::create_directories(user_styles_, ignored);
  fs::path path = user_styles_ / (stem + ".mstyle");
  for (int number = 2; fs::exists(path, ignored); ++number) {
    path = user_styles_ / fmt::format("{} {}.mstyle", stem, number);
  }
  return path;
}

Document openShelvedSample(const std::string& name, bool may_download,
                           const workflows::SampleFolders& folders, const Progress& progress) {
  Document document = workflows::openSample(name, may_download, folders, progress);
  attempt([&] {
    const Document captured =
        openDocument(cachePath(folders, sampleFile(folders, name), ".mullion"));
    if (captured.buildings.size() == document.buildings.size()) {
      document.buildings = captured.buildings;
    }
  });
  return document;
}

}  // namespace mullion::editor
