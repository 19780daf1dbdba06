"""Writes factors.txt: each unit's name, and what GNU units makes of it in base units. Run it here, with `units` on the PATH."""
import re
import subprocess

SAME = """kg m metre meter metres meters s sec second seconds A amp ampere K kelvin degK mol cd g gram N newton Pa pascal J joule W VA
watt watts coulomb V volt volts ohm ohms S siemens farad Wb weber T tesla H henry Hz hertz Bq Gy Sv kat lm lx % percent ppm ppb sr
radian radians deg ° degree degrees arcmin arcsec rev rpm degC °C ℃ degF °F ℉ degR °R min minute minutes hr hour hours day d days week
weeks in inch inches ft foot feet yd mi mile miles nmi angstrom au ha L l litre liter litres liters cc gal floz bbl gpm cfm mph knot t
tonne lbm slug kgf lbf kip dyn bar atm torr psi psia ksi mmHg inHg inH2O poise cP St cSt Wh eV erg hp km cm mm um µm nm mg ug µg ms us
µs ns mA uA µA kA mK kmol mmol kN MN hPa kPa MPa GPa kJ MJ GJ mW kW MW GW kVA mV kV kohm Mohm mS uF µF nF pF mH uH µH mT kHz MHz GHz mL
mbar kWh MWh keV MeV ym zm am fm pm dm dam hm Mm Gm Zm Ym""".split()

# Where GNU units has another spelling, or gives the name another meaning.
OTHER = {
    "°K": "K", "Nm": "N m", "var": "V A", "\u03a9": "ohm", "\u2126": "ohm", "Ohm": "ohm", "kΩ": "kohm", "MΩ": "Mohm", "rad": "radian",
    "Torr": "torr", "psf": "lbf/ft^2", "RPM": "rpm", "ºC": "degC", "celsius": "degC", "ºF": "degF",
    "fahrenheit": "degF", "rankine": "degR", "delta_degC": "degC",
    "delta_degF": "degF", "h": "hour", "yr": "julianyear", "year": "julianyear", "years": "julianyear", "\u00c5": "angstrom",
    "\u212b": "angstrom", "acre": "intacre", "gal_imp": "brgallon", "ozm": "ounce", "short_ton": "shortton", "long_ton": "longton",
    "lbmol": "mol lb/g", "M": "mol/L", "mM": "mmol/L", "bara": "bar", "mmH2O": "mm water", "cmH2O": "cm water", "Ah": "A hour",
    "mAh": "mA hour", "cal": "cal_th", "kcal": "1000 cal_th", "kBtu": "1000 btu", "MMBtu": "1e6 btu", "hp_metric": "metrichorsepower",
    "Tm": "terameter", "Pm": "petameter", "Em": "exameter",
    "ton_refrigeration": "tonrefrigeration", "gauss": "gauss", "Btu": "btu", "BTU": "btu",
}

with open("factors.txt", "w", encoding="utf-8") as out:
    for name, asked in [(name, name) for name in SAME] + list(OTHER.items()):
        answer = subprocess.run(["units", "-t", "-d", "15", "1 " + asked], capture_output=True, text=True, check=True,
                                env={"LC_ALL": "C.UTF-8", "PATH": "/usr/bin:/usr/local/bin"}).stdout
        factor, _, units = answer.strip().partition(" ")
        above, _, below = (" ".join(part.split()) for part in re.sub(r"radian|sr", "", units).partition("/"))
        print(name, factor, (above or "1") + (f"/({below})" if below else ""), sep="\t", file=out)
