// The command line, as text. Numbers are parsed later, straight into the working precision.
#pragma once

#include <optional>
#include <string>
#include <vector>

namespace tool {

/// An option that was not given is empty.
struct ModelArguments {
    std::string name;
    std::string order;
    std::string e_order;
    std::string test_mass_order;
    std::string l_max;
    std::vector<std::string> modes;
    std::string rho_cut;
    std::string basis;
    std::string interpolant;
    std::optional<bool> horizon;
    // The options as the user types them, for messages.
    std::string order_option = "--order";
    std::string l_max_option = "--l-max";
};

struct Arguments {
    ModelArguments model;
    ModelArguments second_model; // the flux of a waveform, or the reference of a dephasing
    std::string mass_ratio, small_spin = "0";
    std::string spin = "0", spin_min, spin_max, threads = "0";
    bool memory = false, single_modes = false, backward = false;
    std::string end_frequency, reference_frequency, reference_time, samples, taper, df, f_max;
    std::string v, radius, phase = "0", theta = "0", phi = "0", digits, tolerance;
    std::string p, e = "0", x = "1", phase_theta = "0", phase_r = "0", rate_tolerance;
    std::string quantity, format = "csv", series_x;
    std::string mass, small_mass, frequency, years_to_isco, years, points = "101";
    std::string dt, distance, output;
};

void modes_command(const Arguments& arguments);
void polarizations_command(const Arguments& arguments);
void flux_command(const Arguments& arguments);
void orbit_command(const Arguments& arguments);
void generic_modes_command(const Arguments& arguments);
void generic_polarizations_command(const Arguments& arguments);
void generic_flux_command(const Arguments& arguments);
void generic_inspiral_command(const Arguments& arguments);
void generic_waveform_command(const Arguments& arguments);
void generic_spectrum_command(const Arguments& arguments);
void series_command(const Arguments& arguments);
void inspiral_command(const Arguments& arguments);
void waveform_command(const Arguments& arguments);
void spectrum_command(const Arguments& arguments);
void interpolate_command(const Arguments& arguments);
void dephasing_command(const Arguments& arguments);

} // namespace tool
