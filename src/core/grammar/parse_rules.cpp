#include <algorithm>

#include "core/base/scanner.h"
#include "core/grammar/rules.h"

namespace mullion::inline core {
namespace {

constexpr int max_nesting = 64;

class Parser {
 public:
  explicit Parser(std::string_view text) : scanner_(text) {}

  Rules readRules() {
    Rules rules;
    if (scanner_.acceptWord("version")) {
      scanner_.expectQuoted();
    }
    while (!scanner_.atEnd()) {
      const int line = scanner_.line();
      if (scanner_.accept("@")) {
        scanner_.expectName("an annotation, as in @StartRule");
      } else if (scanner_.acceptWord("attr") || scanner_.acceptWord("const")) {
        std::string name = scanner_.expectName("the attribute's name");
        scanner_.expect("=");
        rules.attributes.push_back({std::move(name), Expression::read(scanner_), line});
      } else {
        std::string name = scanner_.expectName("a rule, as in Name --> ...");
        scanner_.expect("-->");
        rules.rules.push_back({std::move(name), readBody(), line});
      }
    }
    if (rules.rules.empty()) {
      scanner_.fail("there is no rule; the first is the start, as in Building --> ...");
    }
    return rules;
  }

 private:
  class Nesting {
   public:
    explicit Nesting(Parser& parser) : depth_(parser.depth_) {
      if (++depth_ > max_nesting) {
        parser.scanner_.fail(fmt::format("the rule nests more than {} deep", max_nesting));
      }
    }
    Nesting(const Nesting&) = delete;
    Nesting& operator=(const Nesting&) = delete;
    ~Nesting() { --depth_; }

   private:
    int& depth_;
  };

  /// Nothing closes a body, so it ends where something else begins.
  bool atEndOfBody() {
    Scanner ahead = scanner_;
    const std::string_view name = ahead.acceptName();
    if (name.empty()) {
      return !ahead.sees("[");
    }
    return name == "attr" || name == "const" || name == "case" || name == "else" ||
           ahead.sees("-->");
  }

  Body readBody() {
    const Nesting nesting(*this);
    const int line = scanner_.line();
    if (scanner_.acceptWord("case")) {
      return {{readCase(), line}};
    }
    Body body;
    while (!atEndOfBody()) {
      if (acceptImplied()) {
        continue;
      }
      Operation& operation = body.emplace_back(Operation{.line = scanner_.line()});
      operation.action = readAction();
    }
    if (body.empty()) {
      scanner_.failExpecting("a rule's name, an operation or NIL");
    }
    return body;
  }

  /// CityEngine must be told what always holds here: that the first scope is upright, and that a
  /// terminal's picture lies on its wall at its own size.
  bool acceptImplied() {
    constexpr std::array names{"alignScopeToAxes", "setupProjection", "projectUV", "scaleUV"};
    Scanner ahead = scanner_;
    if (std::ranges::count(names, ahead.acceptName()) == 0 || !ahead.accept("(")) {
      return false;
    }
    scanner_ = ahead;
    for (bool more = true; more; more = scanner_.accept(",")) {
      Expression::read(scanner_);
    }
    scanner_.expect(")");
    return true;
  }

  decltype(Operation::action) readAction() {
    if (scanner_.accept("[")) {
      op::Bracket bracket{readBody()};
      scanner_.expect("]");
      return bracket;
    }
    const std::size_t start = scanner_.position();
    const std::string name(scanner_.acceptName());
    if (name == "NIL") {
      return op::Nil{};
    }
    if (name == "choose" && scanner_.sees("{")) {
      return op::Choose{readBranches<FaceProfile>([&] { return readProfile(); })};
    }
    if (!scanner_.accept("(")) {
      return op::Call{name};
    }
    if (name == "rotate") {
      for (const std::string_view word : {"rel", "scope"}) {
        expectWord(word);
        scanner_.expect(",");
      }
      return readTransform(op::Transform::Kind::rotate);
    }
    if (name == "i" || name == "texture") {
      op::Insert insert{scanner_.expectQuoted()};
      scanner_.expect(")");
      return insert;
    }
    if (name == "comp") {
      return readComp();
    }
    if (name == "verge") {
      return readVerge();
    }
    if (name == "curve") {
      return readCurve();
    }
    if (name == "row" || name == "ring") {
      return readRepeat(name == "ring");
    }
    if (const auto kind = transform_names.find(name)) {
      return readTransform(*kind);
    }
    if (const auto method = split_names.find(name)) {
      return readSplit(*method);
    }
    scanner_.moveTo(start);
    scanner_.fail(
        fmt::format("there is no operation '{}'; there are split, fit, floors, comp, choose, "
                    "verge, curve, row, "
                    "ring, within, flip, i, s, t, r",
                    name));
  }

  template <typename Enum, std::size_t Count>
  Enum readWord(const EnumNames<Enum, Count>& words) {
    const std::size_t start = scanner_.position();
    const std::optional<Enum> value = words.find(scanner_.acceptName());
    if (!value) {
      scanner_.moveTo(start);
      scanner_.failExpecting("one of " + words.list());
    }
    return *value;
  }

  void expectWord(std::string_view word) {
    if (!scanner_.acceptWord(word)) {
      scanner_.failExpecting(fmt::format("'{}'", word));
    }
  }

  Body readAfterColon() {
    scanner_.expect(":");
    return readBody();
  }

  bool hasAnother() {
    if (scanner_.accept("|")) {
      return true;
    }
    if (!scanner_.accept("}")) {
      scanner_.failExpecting("'|' or '}'");
    }
    return false;
  }

  template <typename Test, typename ReadTest>
  std::vector<Branch<Test>> readBranches(const ReadTest& read_test) {
    std::vector<Branch<Test>> branches;
    scanner_.expect("{");
    for (bool more = true; more; more = hasAnother()) {
      Test test = read_test();
      branches.push_back({std::move(test), readAfterColon()});
    }
    return branches;
  }

  op::Comp readComp() {
    expectWord("f");
    scanner_.expect(")");
    return {readBranches<Selector>([&] {
      if (scanner_.sees("\"")) {
        return Selector{.face = scanner_.expectQuoted()};
      }
      return scanner_.acceptWord("all") ? Selector() : Selector{readWord(surface_names)};
    })};
  }

  FaceProfile readProfile() {
    FaceProfile profile{.entrance = scanner_.acceptWord("entrance")};
    profile.facing = readWord(facing_names);
    scanner_.expect("(");
    profile.left = readWord(corner_names);
    scanner_.expect(",");
    profile.right = readWord(corner_names);
    scanner_.expect(",");
    profile.width_m = scanner_.acceptNumber().value_or(0);
    if (profile.width_m <= 0) {
      scanner_.failExpecting("the face's width, above zero");
    }
    if (scanner_.accept(",")) {
      profile.quality = scanner_.acceptNumber().value_or(-1);
      if (profile.quality < 0 || profile.quality > 1) {
        scanner_.fail("a face's quality is a number from 0 to 1");
      }
    }
    scanner_.expect(")");
    return profile;
  }

  op::Case readCase() {
    op::Case choice;
    for (bool more = true; more; more = scanner_.acceptWord("case")) {
      Expression condition = Expression::read(scanner_);
      choice.branches.push_back({std::move(condition), readAfterColon()});
    }
    expectWord("else");
    choice.otherwise = readAfterColon();
    return choice;
  }

  op::Verge readVerge() {
    op::Verge verge{.width = Expression::read(scanner_)};
    scanner_.expect(")");
    scanner_.expect("{");
    expectWord("edge");
    verge.edge = readAfterColon();
    scanner_.expect("|");
    expectWord("inside");
    verge.inside = readAfterColon();
    scanner_.expect("}");
    return verge;
  }

  op::Curve readCurve() {
    op::Curve curve;
    for (Expression& value : curve.values) {
      value = Expression::read(scanner_);
      scanner_.expect(&value == &curve.values.back() ? ")" : ",");
    }
    curve.branches = readBranches<RoofPart>([&] { return readWord(roof_parts); });
    return curve;
  }

  op::Repeat readRepeat(bool is_ring) {
    op::Repeat repeat{.is_ring = is_ring};
    for (int left = is_ring ? 2 : 4; left > 0; --left) {
      repeat.values.push_back(Expression::read(scanner_));
      scanner_.expect(left > 1 ? "," : ")");
    }
    repeat.body = readBody();
    return repeat;
  }

  Amount readAmount(bool may_float) {
    Amount amount;
    if (may_float && scanner_.accept("~")) {
      amount.mode = Amount::Mode::floating;
    } else if (scanner_.accept("'")) {
      amount.mode = Amount::Mode::relative;
    }
    amount.value = Expression::read(scanner_);
    return amount;
  }

  op::Transform readTransform(op::Transform::Kind kind) {
    op::Transform transform{.kind = kind};
    for (std::size_t axis = 0; axis < 3; ++axis) {
      transform.amounts[axis] = readAmount(false);
      scanner_.expect(axis < 2 ? "," : ")");
    }
    return transform;
  }

  op::Split readSplit(op::Split::Method method) {
    op::Split split{.method = method, .axis = 1};
    if (method == op::Split::Method::floors) {
      split.filler = readBody();
      if (scanner_.accept(",")) {
        split.least_scale = scanner_.acceptNumber().value_or(0);
        if (*split.least_scale <= 0 || *split.least_scale > 1) {
          scanner_.fail("a floor's least scale is a number above 0, up to 1");
        }
      }
    } else {
      split.axis = readWord(axis_names);
    }
    scanner_.expect(")");
    split.runs = readPattern();
    return split;
  }

  std::vector<Run> readPattern() {
    const Nesting nesting(*this);
    std::vector<Run> runs;
    scanner_.expect("{");
    for (bool more = true; more; more = hasAnother()) {
      if (scanner_.sees("{")) {
        std::ranges::move(readPattern(), std::back_inserter(runs));
      } else {
        Amount size = readAmount(true);
        runs.push_back({{{std::move(size), readAfterColon()}}});
      }
    }
    if (!scanner_.sees("*")) {
      return runs;
    }
    if (std::ranges::any_of(runs, &Run::repeats)) {
      scanner_.fail("a repeat cannot hold another; give the inner one a split of its own");
    }
    scanner_.expect("*");
    Run repeat{.repeats = true};
    for (Run& run : runs) {
      repeat.parts.push_back(std::move(run.parts.front()));
    }
    return {std::move(repeat)};
  }

  Scanner scanner_;
  int depth_ = 0;
};

}  // namespace

Rules parseRules(std::string_view text) {
  return Parser(text).readRules();
}

}  // namespace mullion::inline core
