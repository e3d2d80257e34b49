#include "workflows/district/lots.h"

#include <algorithm>
#include <nlohmann/json.hpp>

#include "core/base/file_names.h"
#include "core/base/files.h"
#include "core/base/text.h"
#include "formats/geojson.h"

namespace mullion::district {
namespace {

constexpr std::size_t most_warnings = 20;

std::string textOf(const Json& value) {
  if (value.is_null()) {
    return {};
  }
  return value.is_string() ? value.get<std::string>() : value.dump();
}

class FeatureReader {
 public:
  FeatureReader(const DistrictOptions& options, Lots& lots) : options_(options), lots_(lots) {}

  void read(const Json& feature) {
    lot_ = {.feature = lots_.report.features++};
    tags_.clear();
    if (feature.is_object()) {
      addTags(feature.value("properties", Json()));
      lot_.id = textOf(feature.value("id", Json()));
    }
    for (const char* key : {"id", "osm_id", "@id", "fid"}) {
      lot_.id = lot_.id.empty() ? tag(key) : lot_.id;
    }
    has_height_property_ = has_height_property_ || !tag(options_.height_property).empty();
    has_style_property_ = has_style_property_ || !tag(options_.style_property).empty();
    try {
      lot_.parts = formats::polygonsIn(Field(feature));
      if (lot_.parts.empty()) {
        fail("it has no polygon");
      }
    } catch (const Error& error) {
      lots_.report.skipped.push_back({lot_.feature, lot_.id, error.what()});
      return;
    }
    readTags();
    lots_.lots.push_back(std::move(lot_));
  }

  /// A slip in a property's name would else go unnoticed.
  void checkProperties() const {
    for (const auto& [name, is_found] : {std::pair(options_.height_property, has_height_property_),
                                         {options_.style_property, has_style_property_}}) {
      if (!name.empty() && !is_found) {
        fail("no feature has the property '{}'", name);
      }
    }
  }

 private:
  void addTags(const Json& properties) {
    if (!properties.is_object()) {
      return;
    }
    for (const auto& [key, value] : properties.items()) {
      if (key == "tags") {
        addTags(value);
      } else {
        tags_[lowerCase(key)] = value;
      }
    }
  }

  std::string tag(const std::string& key) const {
    const auto found = tags_.find(lowerCase(key));
    return found == tags_.end() || key.empty() ? "" : textOf(found->second);
  }

  std::optional<double> amount(const std::string& key, double least, double most) {
    const std::string text = tag(key);
    if (text.empty()) {
      return std::nullopt;
    }
    const Json& value = tags_.at(lowerCase(key));
    const std::optional<double> number = value.is_number() ? value.get<double>() : lengthIn(text);
    if (!number || *number < least || *number > most) {
      lots_.warn(lot_, fmt::format("its {} '{}' is no number from {} to {}, and is passed over",
                                   key, text, least, most));
      return std::nullopt;
    }
    return number;
  }

  void readTags() {
    constexpr std::array sheds{"roof",    "shed", "kiosk", "garage",  "garages",
                               "carport", "hut",  "cabin", "service", "toilets"};
    for (const std::string& key :
         {options_.height_property, std::string("height"), std::string("building:height")}) {
      lot_.height_m = lot_.height_m ? lot_.height_m : amount(key, 0.5, 1000);
    }
    for (const char* key : {"building:levels", "building_levels", "levels"}) {
      lot_.levels = lot_.levels ? lot_.levels : amount(key, 0.5, 200);
    }
    lot_.roof_height_m = amount("roof:height", 0, 200);
    lot_.roof_levels = amount("roof:levels", 0, 20);
    lot_.roof_shape = lowerCase(tag("roof:shape"));
    lot_.is_ridge_across = lowerCase(tag("roof:orientation")) == "across";
    lot_.is_shed = std::ranges::count(sheds, lowerCase(tag("building"))) > 0;
    lot_.style_value = tag(options_.style_property);
  }

  const DistrictOptions& options_;
  Lots& lots_;
  Lot lot_;
  std::map<std::string, Json> tags_;
  bool has_height_property_ = false;
  bool has_style_property_ = false;
};

std::string systemOf(const Field& root) {
  const std::optional<Field> system = root.find("crs");
  if (!system) {
    return {};
  }
  const Field properties = (*system)["properties"];
  const std::optional<Field> code = properties.find("code");
  return code ? fmt::format("EPSG:{}", code->isText() ? code->text()
                                                      : std::to_string(code->integer(0, 1'000'000)))
              : properties["name"].text();
}

}  // namespace

Box2 Lot::bounds() const {
  Box2 box;
  for (const Region& part : parts) {
    box.extend(boundsOf(part));
  }
  return box;
}

void Lots::warn(const Lot& lot, const std::string& text) {
  if (++warning_count <= most_warnings) {
    report.warnings.push_back(fmt::format("Feature {}{}: {}.", lot.feature,
                                          lot.id.empty() ? "" : " (id " + lot.id + ")", text));
  } else {
    report.warnings.resize(most_warnings);
    report.warnings.push_back(
        fmt::format("{} more warnings are not shown.", warning_count - most_warnings));
  }
}

bool isGeoJsonName(const std::filesystem::path& path) {
  const std::string extension = extensionOf(path);
  return extension == ".geojson" || extension == ".json";
}

Lots readLots(const std::filesystem::path& path, const DistrictOptions& options) {
  const std::string bytes = readFile(path);
  return within(path.string(), [&] {
    Lots lots;
    FeatureReader reader(options, lots);
    // Names in an old code page are only labels here.
    const Json root = parseJson(decodeText(bytes), "features",
                                [&](const Json& feature) { reader.read(feature); });
    if (lowerCase(Field(root)["type"].text()) != "featurecollection") {
      reader.read(root);
    }
    placeLots(lots,
              options.reference_system.empty() ? systemOf(Field(root)) : options.reference_system,
              !options.reference_system.empty());
    std::vector<SkippedFeature>& skipped = lots.report.skipped;
    std::ranges::sort(skipped, {}, &SkippedFeature::index);
    if (lots.lots.empty()) {
      fail("it has no footprint that can be used{}",
           skipped.empty()
               ? ""
               : fmt::format("; of feature {}: {}", skipped.front().index, skipped.front().cause));
    }
    reader.checkProperties();
    lots.datum.origin.z() = options.ground_m;
    return lots;
  });
}

}  // namespace mullion::district
