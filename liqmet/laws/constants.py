"""Physical constants, exact in the SI since 2019."""

AVOGADRO = 6.02214076e23  # 1/mol
BOLTZMANN = 1.380649e-23  # J/K
PLANCK = 6.62607015e-34  # J s
ELEMENTARY_CHARGE = 1.602176634e-19  # C
R = AVOGADRO * BOLTZMANN  # J/(mol K)
