import time

import pytest

from engine.core.options import Options
from engine.runs.access import SIGN_IN_SECONDS, NotAllowed, NotSignedIn, admit, owner_of, workspace_of

ALLOWED = ("@example.com", "kim@example.org")
OWNER, COLLEAGUE = "planner@example.com", "buyer@example.com"


def claims(**changes):
    return {"is_logged_in": True, "iat": time.time(), "email": OWNER, **changes}


@pytest.mark.parametrize("email", [OWNER, "Planner@EXAMPLE.com", "KIM@example.org"])
def test_an_allowed_address_or_domain_comes_in_whatever_its_capitals(email):
    assert admit(claims(email=email, email_verified=True), ALLOWED) == email.lower()


@pytest.mark.parametrize(
    "email",
    [
        "other@example.org",
        "planner@notexample.com",
        "planner@example.com.example.net",
        "planner@branch.example.com",
        "planner@example.net@example.com",
        "\N{KELVIN SIGN}im@example.org",
        "example.com",
        "@example.com",
        None,
    ],
)
def test_an_address_that_only_resembles_an_allowed_one_stays_out(email):
    with pytest.raises(NotAllowed):
        admit(claims(email=email), ALLOWED)


@pytest.mark.parametrize("verified", [False, "false"])
def test_an_address_that_the_provider_has_not_verified_stays_out(verified):
    with pytest.raises(NotAllowed, match="verified"):
        admit(claims(email_verified=verified), ALLOWED)


@pytest.mark.parametrize(
    "given", [{}, {"email": OWNER}, claims(is_logged_in=False), claims(iat=time.time() - SIGN_IN_SECONDS - 1)]
)
def test_a_missing_or_old_sign_in_is_asked_for(given):
    with pytest.raises(NotSignedIn):
        admit(given, ALLOWED)


def test_only_a_persons_workspace_has_an_owner():
    assert (owner_of(workspace_of(OWNER)), owner_of("0f" * 24)) == (OWNER, None)


@pytest.fixture
def runs(store, drinks):
    key = store.put_case(drinks)
    owners = {"ownerless": None, "private": OWNER, "shared": OWNER}
    saved = {name: store.save_run(name, key, Options(), {}, [], owner) for name, owner in owners.items()}
    store.share_run(saved["shared"], True, OWNER)
    return saved


def seen_by(store, person):
    return {run.name for run in store.saved_runs(person)}


def test_who_sees_which_run(store, runs):
    assert seen_by(store, OWNER) == {"ownerless", "private", "shared"}
    assert seen_by(store, COLLEAGUE) == {"ownerless", "shared"}
    assert seen_by(store, None) == {"ownerless"}
    store.share_run(runs["shared"], False, OWNER)
    assert seen_by(store, COLLEAGUE) == {"ownerless"}


@pytest.mark.parametrize(
    ("person", "name"),
    [(COLLEAGUE, "private"), (COLLEAGUE, "shared"), (None, "shared"), (OWNER, "ownerless")],
)
def test_only_its_owner_changes_a_run(store, runs, person, name):
    before, run = store.saved_runs(OWNER), runs[name]
    for change in (
        lambda: store.rename_run(run, "mine now", person),
        lambda: store.share_run(run, name != "shared", person),
        lambda: store.delete_run(run, person),
    ):
        with pytest.raises(NotAllowed):
            change()
    assert store.saved_runs(OWNER) == before


def test_an_owner_renames_and_deletes(store, runs):
    store.rename_run(runs["private"], "renamed", OWNER)
    store.delete_run(runs["shared"], OWNER)
    assert seen_by(store, OWNER) == {"ownerless", "renamed"}
