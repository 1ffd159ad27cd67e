"""The page at `/docs`: Swagger UI, with its assets from an installed package instead of the internet."""

from importlib.resources import files

from fastapi.openapi.docs import get_swagger_ui_html
from starlette.requests import Request
from starlette.responses import FileResponse, Response


async def page(_request: Request) -> Response:
    # The addresses are relative, so that the page also works under a proxy's prefix.
    return get_swagger_ui_html(
        openapi_url="openapi.json",
        title="sbd API",
        swagger_js_url="docs/swagger-ui-bundle.js",
        swagger_css_url="docs/swagger-ui.css",
        swagger_favicon_url="data:,",
        swagger_ui_parameters={"validatorUrl": None},
    )


async def asset(request: Request) -> Response:
    return FileResponse(str(files("fastapi_swagger.resources") / request.scope["path"].rpartition("/")[2]))


PAGES = {"/docs": page, "/docs/swagger-ui-bundle.js": asset, "/docs/swagger-ui.css": asset}
