"""The papers' units, each as its value in SI: multiply to reach SI, divide to leave it."""

POISE = 0.1
CENTIPOISE = 1e-3
MICROPOISE = 1e-7
STOKES = 1e-4
CENTISTOKES = 1e-6
CALORIE = 4.184
GRAM = 1e-3
CM3 = 1e-6
CM3_PER_G = 1e-3
DYN_PER_CM = 1e-3
ANGSTROM = 1e-10
ZERO_CELSIUS = 273.15

SI_UNITS = {
    "viscosity": "Pa s",
    "density": "kg/m3",
    "surface_tension": "N/m",
    "kinematic_viscosity": "m2/s",
}

# For people, not programs: symbol, unit, and the unit's value in SI.
DISPLAY_UNITS = {
    "viscosity": ("η", "mPa s", CENTIPOISE),
    "density": ("ρ", "kg/m³", 1.0),
    "surface_tension": ("σ", "mN/m", DYN_PER_CM),
    "kinematic_viscosity": ("ν", "mm²/s", CENTISTOKES),
}
