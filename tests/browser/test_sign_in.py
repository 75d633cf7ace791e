"""A team's server, with a real OpenID provider on localhost."""

import shutil
from pathlib import Path

import pytest
from oidc_provider_mock import run_server_in_thread
from playwright.sync_api import expect

from pages.widgets.navigation import PAGES
from tests.browser.harness import Planner, Server, cells_of, is_outside
from tests.support.sign_in import write_sign_in

OWNER, COLLEAGUE, OUTSIDER = "Planner@example.com", "buyer@example.org", "planner@example.net"
RUN = "Confidential costs"

pytestmark = pytest.mark.filterwarnings("ignore::DeprecationWarning:authlib")


class Person(Planner):
    """It also notes all that the server sends over the page's connection, drawn or not."""

    def __init__(self, browser, server):
        super().__init__(browser, server)
        self.received = []
        self.page.on(
            "websocket", lambda socket: socket.on("framereceived", lambda frame: self.received.append(frame))
        )

    def sign_in(self, address):
        self.visit()
        self.press("Sign in")
        self.page.get_by_placeholder("sub").fill(address)
        self.press("Authorize")
        self.page.wait_for_url(f"{self.server.url}/**")
        self.page.get_by_role("button", name="Account").or_(self.button("Sign out")).wait_for()
        self.settle()
        return self

    def has_received(self, text):
        return any(text.encode() in frame for frame in self.received)

    def run(self, name):
        return self.page.locator("[class*=st-key-run-]").filter(
            has=self.page.get_by_role("heading", name=name)
        )

    def can_do(self, name):
        return self.run(name).locator("button p").filter(visible=True).all_inner_texts()

    def download_address(self, name):
        with self.page.expect_download() as caught:
            self.press(name)
        assert caught.value.failure() is None
        return caught.value.url

    def status_of(self, address, **headers):
        return self.context.request.get(address, headers=headers).status


@pytest.fixture(scope="module")
def team_server(browser, tmp_path_factory):
    """Its file is one from before there were owners."""
    server = Server(tmp_path_factory.mktemp("team"))
    shutil.copy(Path(__file__).parents[1] / "runs/storage/format-1.sqlite", server.home / "runs.sqlite")
    with pytest.MonkeyPatch.context() as patch, run_server_in_thread() as provider:
        patch.setenv("AUTHLIB_INSECURE_TRANSPORT", "1")
        write_sign_in(
            server.home,
            redirect_uri=f"{server.url}/oauth2callback",
            server_metadata_url=f"http://localhost:{provider.server_port}/.well-known/openid-configuration",
            allowed=["example.com", COLLEAGUE],
        )
        yield server.start()
        server.kill()
    assert not server.faults()


@pytest.fixture(scope="module")
def owner(browser, team_server):
    """Has a case open, and a run of it saved."""
    person = Person(browser, team_server).sign_in(OWNER)
    person.open_sample("perishable")
    person.make_plan()
    person.save(RUN)
    person.title = person.page.locator(".ac-case").inner_text().strip("\u2068\u2069")
    yield person
    person.context.close()


@pytest.fixture
def person(browser, team_server):
    visitor = Person(browser, team_server)
    yield visitor
    visitor.context.close()
    # The provider's own form asks for a style sheet, which the browser blocks.
    assert [url for url in visitor.requests if is_outside(url) and not url.endswith("/pico.min.css")] == []


def is_kept_out(visitor, owner, heading):
    for address in PAGES:
        visitor.visit(address)
        expect(visitor.page.get_by_role("heading", level=1)).to_have_text(heading)
    assert (visitor.has_received(heading), owner.has_received(RUN), owner.has_received(owner.title)) == (
        True,
    ) * 3
    assert not [text for text in (RUN, owner.title, "recycling-network") if visitor.has_received(text)]


def test_a_visitor_gets_only_the_way_to_sign_in_at_every_address(person, owner):
    is_kept_out(person, owner, "Sign in to Alphacut")


def test_someone_who_is_not_on_the_list_is_told_so_at_every_address(person, owner):
    person.sign_in(OUTSIDER)
    person.sees("is not on the list")
    is_kept_out(person, owner, "You have no access yet")


def test_a_colleague_has_a_run_only_while_it_is_shared_and_cannot_change_it(person, owner):
    person.sign_in(COLLEAGUE)
    for address in set(PAGES) - {"saved_runs"}:
        person.visit(address)
    assert not person.has_received(owner.title)
    person.visit("saved_runs")
    expect(person.run("recycling-network")).to_contain_text("everyone sees it")
    assert person.can_do("recycling-network") == ["Open", "Report"]
    assert not person.has_received(RUN)

    owner.go("Saved runs")
    owner.run(RUN).get_by_role("button", name="Share").first.click()
    owner.sees("Shared with the team")
    owner.settle()
    assert owner.can_do(RUN) == ["Open", "Report", "Stop sharing", "Rename", "Delete"]
    person.visit("saved_runs")
    expect(person.run(RUN)).to_contain_text("Shared by planner@example.com")
    assert person.can_do(RUN) == ["Open", "Report"]
    assert cells_of(*person.report("Excel workbook"))
    person.press("Open")
    person.solved()
    person.save("My copy")

    owner.press("Stop sharing")
    owner.sees("Only you see it")
    assert not owner.has_received("My copy")
    person.go("Saved runs")
    expect(person.run("My copy")).to_contain_text("Only you see it")
    expect(person.run(RUN)).to_have_count(0)


def test_a_download_reaches_only_the_browser_that_asked_for_it(person, owner):
    person.sign_in(COLLEAGUE)
    owner.go("Plan")
    owner.press("Report")
    address = owner.download_address("Excel workbook")
    owner.page.keyboard.press("Escape")
    assert (person.status_of(address), person.status_of(address, Range="bytes=0-99")) == (404, 404)
    person.context.clear_cookies()
    assert (person.status_of(address), owner.status_of(address)) == (404, 200)


def test_the_open_case_can_be_downloaded(owner):
    owner.go("Case")
    assert owner.title in cells_of(owner.download("Download"))


def test_work_follows_its_owner_to_another_browser_until_they_sign_out(person, owner):
    person.sign_in(OWNER.lower())
    expect(person.page.locator(".ac-case")).to_contain_text(owner.title)
    person.go("Saved runs")
    expect(person.run(RUN)).to_be_visible()
    person.press("Account")
    person.press("Sign out")
    person.press("End session")
    person.sees("Sign in to Alphacut")
    person.visit("plan")
    person.sees("Sign in to Alphacut")
