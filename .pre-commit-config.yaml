# The hooks use the project's own pinned tools, so that they agree with CI.
repos:
  - repo: local
    hooks:
      - id: lint
        name: ruff, mypy and import-linter
        entry: python scripts/make.py lint
        language: system
        pass_filenames: false
        files: \.(py|toml)$
