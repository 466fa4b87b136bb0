from ._preview import preview as preview
from ._run import run_page as run_page
from ._serve import serve as serve
from ._server import Server as Server
