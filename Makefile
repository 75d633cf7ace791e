PYTHON ?= python3

.PHONY: run test quick lint

run test quick lint:
	@$(PYTHON) scripts/make.py $@
