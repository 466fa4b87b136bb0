"""Reading files: any source in any format, with its pages and frames."""

from inkdot_host.picture._load._folder import pictures_in
from inkdot_host.picture._load._frames import frames
from inkdot_host.picture._load._open import omissions, open_picture
from inkdot_host.picture._load._pages import is_document, page_numbers, pages
from inkdot_host.picture._load._picture import Picture
from inkdot_host.picture._load._sources import Source, rereadable
from inkdot_host.picture._load._template import Data, fill_template
from inkdot_host.picture._load._vector import CodeBox, Drawings

__all__ = [
    "CodeBox",
    "Data",
    "Drawings",
    "Picture",
    "Source",
    "fill_template",
    "frames",
    "is_document",
    "omissions",
    "open_picture",
    "page_numbers",
    "pages",
    "pictures_in",
    "rereadable",
]
