"""Sign-in settings for tests."""

import json

SETTINGS = {
    "redirect_uri": "http://localhost:8501/oauth2callback",
    "server_metadata_url": "http://localhost:9400/.well-known/openid-configuration",
    "client_id": "alphacut",
    "client_secret": "for tests only",
    "cookie_secret": "for tests only, " * 3,
    "allowed": ["@example.com"],
}


def sign_in_text(**changes):
    """A setting given as None is left out."""
    settings = {**SETTINGS, **changes}
    return "".join(f"{name} = {json.dumps(value)}\n" for name, value in settings.items() if value is not None)


def write_sign_in(home, **changes):
    (home / "sign-in.toml").write_text(sign_in_text(**changes), encoding="utf-8")
