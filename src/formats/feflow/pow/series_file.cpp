#include "formats/feflow/pow/series_file.hpp"

#include "model/units.hpp"
#include "text/scanner.hpp"

#include <cmath>
#include <set>

namespace gwio::feflow {
namespace {

struct CurveType {
  std::string_view word;
  Interpolation interpolation;
};

// The first word for each interpolation is the one that is written.
constexpr std::array curve_types{CurveType{"Polylined", Interpolation::linear},
                                 CurveType{"Constant", Interpolation::steps},
                                 CurveType{"Akima1", Interpolation::akima_linear},
                                 CurveType{"Akima2", Interpolation::akima_cubic},
                                 CurveType{"Akima", Interpolation::akima_linear}};

class SeriesReader {
 public:
  SeriesReader(io::ReadJob& job, text::Scanner& scanner) : job_(job), scanner_(scanner) {}

  TimeSeries read() {
    scanner_.expect('#');
    series_.id = scanner_.integer("the id of a time series");
    scanner_.end_line();
    while (scanner_.skip_space(), !scanner_.accept("END")) {
      if (scanner_.at_end() || scanner_.peek() == '#') scanner_.expected("a time, or END");
      if (scanner_.accept('!')) {
        read_comment(text::trim(scanner_.line()));
        continue;
      }
      if (scanner_.accept("GAP")) {
        in_gap_ = true;
      } else {
        read_point();
      }
      scanner_.end_line();
    }
    if (series_.times.empty()) scanner_.fail("expected a time and a value before END");
    if (in_gap_) add(series_.times.back(), missing);
    return std::move(series_);
  }

 private:
  void add(double time, double value) {
    series_.times.push_back(time);
    series_.values.push_back(value);
  }

  void read_point() {
    const text::Scanner start = scanner_;
    const double time = days_ * scanner_.finite("a time");
    if (!series_.times.empty() && time < series_.times.back())
      start.fail("expected a time that is not before the last one");
    // A gap starts at the point before it, and ends at the point after it.
    if (in_gap_) add(series_.times.empty() ? time : series_.times.back(), missing);
    in_gap_ = false;
    add(time, scanner_.finite("a value"));
  }

  void read_comment(std::string_view line) {
    if (!line.starts_with('[') || !line.ends_with(']') ||
        line.find('=') == std::string_view::npos) {
      if (series_.name.empty()) series_.name = scanner_.source().text(line);
      return;
    }
    for (const std::string_view entry : text::split(line.substr(1, line.size() - 2), ";")) {
      const std::size_t equals = std::min(entry.find('='), entry.size() - 1);
      read_setting(text::trim(entry.substr(0, equals)), text::trim(entry.substr(equals + 1)));
    }
  }

  void read_setting(std::string_view key, std::string_view value) {
    const text::Source& source = scanner_.source();
    const auto refuse = [&](const char* expected) {
      source.fail(key.data(), text::concat("expected ", expected, ", found ", text::quoted(value)));
    };
    if (key == "type") {
      const auto* type = std::find_if(curve_types.begin(), curve_types.end(), [&](const auto& one) {
        return text::equal_ignoring_case(one.word, value);
      });
      if (type == curve_types.end()) refuse("Polylined, Constant, Akima1 or Akima2");
      series_.interpolation = type->interpolation;
    } else if (key == "option") {
      series_.cyclic = text::equal_ignoring_case(value, "cyclic");
      if (!series_.cyclic && !text::equal_ignoring_case(value, "linear"))
        refuse("linear or cyclic");
    } else if (key == "timeunit" && !value.empty()) {
      const std::optional<double> days = Unit(std::string(value)).factor_to(Unit("d"));
      if (!days || !series_.times.empty()) refuse("a unit of time before the first point");
      days_ = *days;
    } else if (key == "userunit" && !value.empty()) {
      job_.skip(source, key.data(), Topic::physics,
                text::concat("the unit ", text::quoted(source.text(value)), " of time series ",
                             series_.id),
                "a series has the unit of what uses it, so state the unit there");
    } else if (key != "unitclass" && key != "userunit" && key != "timeunit") {
      source.unknown(key.data(), "key", key,
                     {"type", "option", "timeunit", "unitclass", "userunit"});
    }
  }

  io::ReadJob& job_;
  text::Scanner& scanner_;
  TimeSeries series_;
  double days_ = 1;
  bool in_gap_ = false;
};

void write_series(io::WriteJob& job, const TimeSeries& series, double days) {
  const std::string subject = text::concat("time series ", series.id);
  const auto* type = std::find_if(curve_types.begin(), curve_types.end(), [&](const auto& one) {
    return one.interpolation == series.interpolation;
  });
  if (type == curve_types.end()) {
    type = curve_types.begin();
    job.report().add(Effect::defaulted, Topic::physics, "the interpolation of " + subject,
                     "linear");
  }
  std::string name(text::trim(text::replace_unsafe(series.name, "", ' ')));
  if (name.starts_with('[') && name.find('=') != std::string::npos) name.insert(0, "_");
  if (name != series.name) {
    job.report().add(Effect::approximated, Topic::naming, "the name of " + subject,
                     "it must be one line, and not look like settings");
  }
  text::Output& out = job.output().finite_only();
  out << "# " << series.id << "\n! " << name << "\n! [type=" << type->word
      << ";option=" << (series.cyclic ? "cyclic" : "linear")
      << ";timeunit=d;unitclass=CARDINAL;userunit=]\n";
  for (std::size_t i = 0; i < series.times.size(); ++i) {
    const bool follows_gap = i > 0 && std::isnan(series.values[i - 1]);
    if (!std::isnan(series.values[i])) {
      out << ' ' << series.times[i] * days << ' ' << series.values[i] << '\n';
    } else if (!follows_gap) {
      // A step holds until the gap begins.
      if (i > 0 && series.interpolation == Interpolation::steps &&
          series.times[i] > series.times[i - 1])
        out << ' ' << series.times[i] * days << ' ' << series.values[i - 1] << '\n';
      out << " GAP\n";
    }
    out.drain_if_full();
  }
  out << "END\n";
}

}  // namespace

io::Match detect_pow(const text::Source& source) {
  constexpr std::size_t opening = 1 << 10;
  text::Scanner scanner(source, source.bytes().substr(0, opening));
  scanner.skip_space();
  if (!scanner.accept('#') || !text::to_integer(scanner.line())) return io::Match::no;
  scanner.skip_space();
  const bool has_suffix =
      text::equal_ignoring_case(text::to_utf8(source.path().extension()), ".pow");
  return has_suffix || scanner.peek() == '!' ? io::Match::certain : io::Match::no;
}

void read_pow(io::ReadJob& job, Model& model) {
  model.time_unit = TimeUnit::day;
  text::Scanner scanner(*job.source());
  std::set<Id> ids;
  while (scanner.skip_space(), !scanner.at_end() && !scanner.accept("END")) {
    const text::Scanner start = scanner;
    model.time_series.push_back(SeriesReader(job, scanner).read());
    if (!ids.insert(model.time_series.back().id).second)
      start.fail("expected a new id, found that of an earlier series");
  }
  scanner.skip_space();
  if (!scanner.at_end()) scanner.expected("the end of the file after the last END");
  if (ids.empty()) scanner.expected("a time series");
}

void write_pow(io::WriteJob& job) {
  const Model& model = job.model();
  const double days =
      lacks_time_unit(model) ? 1 : seconds_in(model.time_unit) / seconds_in(TimeUnit::day);
  bool has_any = false;
  for (const TimeSeries& series : model.time_series) {
    if (std::all_of(series.values.begin(), series.values.end(),
                    [](double value) { return std::isnan(value); })) {
      job.report().add(Effect::dropped, Topic::physics, text::concat("time series ", series.id),
                       "it has no values");
      continue;
    }
    write_series(job, series, days);
    has_any = true;
  }
  if (!has_any) throw UnsupportedError("the model has no time series to write");
  job.output() << "END\n";
}

}  // namespace gwio::feflow
