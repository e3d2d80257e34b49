// Where a project lies, in its file.

#include <nlohmann/json.hpp>
#include "document/file/tower_json.h"

namespace mullion::inline document {

Datum readDatum(const Field& root) {
  Datum datum;
  if (const std::optional<Field> field = root.find("datum")) {
    field->allowOnly({"origin", "place", "ground_open", "reference_system"});
    datum.reference_system = field->textOr("reference_system");
    datum.origin = (*field)["origin"].vec3();
    datum.is_ground_open = field->flag("ground_open");
    if (const std::optional<Field> place = field->find("place")) {
      datum.place_degrees = place->vec2();
    }
  }
  return datum;
}

void writeDatum(const Datum& datum, Json& root) {
  if (datum == Datum()) {
    return;
  }
  Json& json = root["datum"] = {{"origin", toJson(datum.origin)}};
  if (datum.place_degrees) {
    json["place"] = toJson(*datum.place_degrees);
  }
  if (!datum.reference_system.empty()) {
    json["reference_system"] = datum.reference_system;
  }
  if (datum.is_ground_open) {
    json["ground_open"] = true;
  }
}

}  // namespace mullion::inline document
