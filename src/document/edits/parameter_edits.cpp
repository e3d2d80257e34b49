#include <algorithm>

#include "core/base/rounding.h"
#include "core/base/scanner.h"
#include "core/base/text.h"
#include "document/edits/block_edits.h"
#include "document/edits/building_parts.h"

namespace mullion::inline document {
namespace {

/// The parameter that `field` is nothing but, if it has a value of its own.
Parameter* soleParameter(Building& building, const Expression& field) {
  const auto found = std::ranges::find(building.massing.parameters, field.text(), &Parameter::name);
  return found == building.massing.parameters.end() || found->formula ? nullptr : &*found;
}

void makeKnown(Parameter& parameter, const Expression& length) {
  parameter = {.name = parameter.name, .value = length.evaluate(NamedValues())};
}

/// A new name gets the value that leaves `typed` nearest to `old_value`, if it is the only one.
void addNewNames(Building& building, const Expression& typed, double old_value) {
  NamedValues values = parameterValues(building.massing.parameters);
  std::vector<std::string> unknown = typed.names();
  std::erase_if(unknown, [&](const std::string& name) { return values.contains(name); });
  if (unknown.size() > 1) {
    fail("there are no parameters '{}' and '{}'; bring in one new name at a time", unknown[0],
         unknown[1]);
  }
  if (unknown.empty()) {
    return;
  }
  values[unknown[0]] = 1;
  const double at_one = typed.evaluate(values);
  values[unknown[0]] = 2;
  const double value = 1 + (old_value - at_one) / (typed.evaluate(values) - at_one);
  building.massing.parameters.push_back({unknown[0], std::isfinite(value) ? value : 1, true});
}

}  // namespace

Expression parseTyped(const std::string& text, double unit_m) {
  Scanner scanner(text);
  const double sign = scanner.accept("-") ? -1 : 1;
  const std::string_view magnitude = std::string_view(text).substr(scanner.position());
  const bool is_bare = scanner.acceptNumber() && scanner.atEnd();
  try {
    const Expression typed = Expression::parse(text);
    return is_bare ? Expression(typed.evaluate(NamedValues()) * unit_m) : typed;
  } catch (const Error&) {
    // A length alone may be written more freely than one in a formula.
    if (const std::optional<double> length = lengthIn(magnitude, unit_m)) {
      return sign * *length;
    }
    std::string pointed(magnitude);
    std::ranges::replace(pointed, ',', '.');
    if (lengthIn(pointed)) {
      fail("the comma in '{}' could mark thousands or decimals; leave it out, or write a point",
           text);
    }
    throw;
  }
}

Expression addParameter(Building& building, const std::string& hint, double value) {
  std::string name = hint;
  std::ranges::replace_if(name, [](char c) { return !isName(std::string("a") + c); }, '_');
  name = freeNameAmong(building.massing.parameters, isName(name) ? name : "_" + name);
  building.massing.parameters.push_back({name, toMillimetres(value), true});
  return Expression::parse(name);
}

void typeExpression(Building& building, Expression& field, const std::string& text, double unit_m) {
  const Expression typed = parseTyped(text, unit_m);
  if (Parameter* parameter = soleParameter(building, field);
      parameter != nullptr && typed.names().empty()) {
    makeKnown(*parameter, typed);
    return;
  }
  addNewNames(building, typed, field.evaluate(parameterValues(building.massing.parameters)));
  const std::vector<std::string> old_names = std::exchange(field, typed).names();
  removeUnusedParameters(building, old_names);
}

void typeParameter(Building& building, std::string_view name, const std::string& text,
                   double unit_m) {
  const Expression typed = parseTyped(text, unit_m);
  itemNamed(building.massing.parameters, name, "parameter");
  addNewNames(building, typed, parameterValues(building.massing.parameters).find(name)->second);
  Parameter& parameter = itemNamed(building.massing.parameters, name, "parameter");
  if (typed.names().empty()) {
    makeKnown(parameter, typed);
  } else {
    parameter = {.name = parameter.name, .formula = typed};
  }
}

void nudge(Building& building, Expression& field, double change) {
  if (change == 0) {
    return;
  }
  if (Parameter* parameter = soleParameter(building, field)) {
    parameter->value = std::round((parameter->value + change) * 1e6) / 1e6;
    parameter->deviation.reset();
  } else {
    field = field.plus(change);
  }
}

void renameParameter(Building& building, const std::string& name, const std::string& new_name) {
  if (!isName(new_name)) {
    fail("'{}' cannot name a parameter: use letters, digits and _", new_name);
  }
  itemNamed(building.massing.parameters, name, "parameter").name = new_name;
  forEachExpression(building, [&](Expression& field) { field = field.renamed(name, new_name); });
}

void removeUnusedParameters(Building& building, std::vector<std::string> names) {
  forEachExpression(building, [&](const Expression& field) {
    for (const std::string& used : field.names()) {
      std::erase(names, used);
    }
  });
  std::erase_if(building.massing.parameters, [&](const Parameter& parameter) {
    return std::ranges::find(names, parameter.name) != names.end();
  });
}

}  // namespace mullion::inline document
