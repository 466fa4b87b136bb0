"""The printer languages that only the host speaks. Each makes a job's bytes, and reads the replies."""

from inkdot_host.printing._languages import cat, raster, tspl, zpl
from inkdot_host.printing._languages.language import Language

LANGUAGES: dict[str, Language] = {
    "zpl": zpl.ZPL,
    "tspl": tspl.TSPL,
    "phomemo": raster.PHOMEMO,
    "peripage": raster.PERIPAGE,
    "cat": cat.CAT,
    "cat-mx": cat.CAT_MX,
}
