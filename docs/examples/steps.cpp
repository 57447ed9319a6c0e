#include <gwio/gwio.hpp>

#include <algorithm>
#include <iostream>

int main() try {
  gwio::ReadOptions options;
  options.run.on_warning = [](const gwio::Diagnostic& warning) {
    std::cerr << to_string(warning, gwio::Severity::warning) << '\n';
  };
  const gwio::Model model = gwio::read("pumping.dac", options);
  for (std::size_t i = 0; i < model.results->size(); ++i) {
    const gwio::Step step = model.results->step(i);  // read from the file now
    for (const gwio::Field& field : step.fields) {
      if (field.quantity != gwio::Quantity::hydraulic_head) continue;
      const double lowest = *std::min_element(field.data.begin(), field.data.end());
      std::cout << step.time << ' ' << symbol(model.time_unit) << ": lowest head " << lowest
                << '\n';
    }
  }
} catch (const gwio::Error& error) {
  std::cerr << error.where().file << ", line " << error.where().line << ": "
            << error.diagnostic().message << '\n';
  return 1;
}
