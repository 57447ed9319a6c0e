// Takes the place of MinGW's pow in the project's programs. For a whole exponent, MinGW's
// multiplies and rounds again and again, so that 10^-5 in a formula or a unit is not 1e-5.

#include <cfloat>
#include <cmath>

extern "C" double pow(double base, double exponent) {
  // Windows starts each further thread with long doubles that round like doubles.
  _fpreset();
  return static_cast<double>(powl(base, exponent));
}
