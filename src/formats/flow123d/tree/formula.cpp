#include "formats/flow123d/tree/formula.hpp"

#include "text/strings.hpp"

#include <muParser.h>

#include <cmath>
#include <numbers>

namespace gwio::flow123d {
namespace {

// Flow123d's parser spells three operators with one character, and muParser with two.
std::string with_doubled_operators(std::string_view expression) {
  std::string spelt;
  for (std::size_t i = 0; i < expression.size(); ++i) {
    const char c = text::is_space(expression[i]) ? ' ' : expression[i];
    const bool ends_operator =
        i > 0 && std::string_view("<>!").find(expression[i - 1]) != std::string_view::npos;
    if (c == '&' || c == '|' || (c == '=' && !ends_operator)) {
      spelt += c;
      if (i + 1 < expression.size() && expression[i + 1] == c) ++i;
    }
    spelt += c;
  }
  return spelt;
}

void define_functions(mu::Parser& parser) {
  parser.ClearConst();
  parser.DefineConst("Pi", std::numbers::pi);
  parser.DefineConst("E", std::numbers::e);
  parser.DefineFun(
      "if", +[](double test, double a, double b) { return test != 0 ? a : b; });
  parser.DefineFun(
      "pow", +[](double a, double b) { return std::pow(a, b); });
  parser.DefineFun(
      "hypot", +[](double a, double b) { return std::hypot(a, b); });
  parser.DefineFun(
      "log", +[](double a) { return std::log(a); });
  parser.DefineFun(
      "exp2", +[](double a) { return std::exp2(a); });
  parser.DefineFun(
      "cbrt", +[](double a) { return std::cbrt(a); });
  parser.DefineFun(
      "floor", +[](double a) { return std::floor(a); });
  parser.DefineFun(
      "ceil", +[](double a) { return std::ceil(a); });
  parser.DefineFun(
      "trunc", +[](double a) { return std::trunc(a); });
  parser.DefineFun(
      "int", +[](double a) { return std::round(a); });
  parser.DefineFun(
      "cot", +[](double a) { return 1 / std::tan(a); });
  parser.DefineFun(
      "sec", +[](double a) { return 1 / std::cos(a); });
  parser.DefineFun(
      "csc", +[](double a) { return 1 / std::sin(a); });
  parser.DefineOprt(
      "%", +[](double a, double b) { return std::fmod(a, b); }, mu::prMUL_DIV);
  parser.DefineInfixOprt(
      "!", +[](double a) { return a == 0 ? 1.0 : 0.0; });
}

}  // namespace

struct Formula::Engine {
  mu::Parser parser;
  Point point{};
  double time = 0;
};

Formula::Formula(std::string_view expression) : engine_(std::make_unique<Engine>()) {
  mu::Parser& parser = engine_->parser;
  try {
    define_functions(parser);
    parser.DefineVar("x", &engine_->point[0]);
    parser.DefineVar("y", &engine_->point[1]);
    parser.DefineVar("z", &engine_->point[2]);
    parser.DefineVar("t", &engine_->time);
    parser.SetExpr(with_doubled_operators(expression));
    for (const auto& [name, value] : parser.GetUsedVar()) {
      uses_time_ |= name == "t";
      if (value == nullptr && unknown_name_.empty()) unknown_name_ = name;
    }
    parser.Eval();
    if (parser.GetNumResults() != 1) fault_ = "it has a stray comma, perhaps a decimal comma";
    if (expression.find('\0') != std::string_view::npos) fault_ = "it has a zero byte";
  } catch (const mu::ParserError& error) {
    constexpr std::size_t longest = 120;
    fault_ = text::replace_unsafe(error.GetMsg().substr(0, longest), "", ' ');
  }
}

Formula::Formula(Formula&&) noexcept = default;
Formula& Formula::operator=(Formula&&) noexcept = default;
Formula::~Formula() = default;

double Formula::operator()(const Point& point, double time) {
  engine_->point = point;
  engine_->time = time;
  try {
    return engine_->parser.Eval();
  } catch (const mu::ParserError&) {
    return missing;
  }
}

}  // namespace gwio::flow123d
