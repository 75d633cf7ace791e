import pytest
from starlette.responses import Response
from starlette.testclient import TestClient

from pages.server.cookie import BrowserCookie, cookie_name, token_in


async def signing_in(scope, receive, send):
    response = Response()
    response.set_cookie("user", "signed")
    await response(scope, receive, send)


@pytest.mark.parametrize("scheme", ["http", "https"])
def test_the_cookie_is_set_once_then_renewed_and_all_cookies_stay_on_https(scheme):
    browser = TestClient(BrowserCookie(signing_in), base_url=f"{scheme}://localhost")
    assert token_in(browser.get("/plan").cookies) is None
    first, second = (browser.get("/_stcore/health") for _ in range(2))
    assert token_in(first.cookies) == token_in(second.cookies) is not None
    assert ["Secure" in cookie for cookie in second.headers.get_list("set-cookie")] == [scheme == "https"] * 2


def test_a_cookie_cannot_name_a_persons_workspace():
    assert token_in({cookie_name(): "owner:planner@example.com"}) is None
