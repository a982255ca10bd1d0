# `make run` answers the built-in study, and `make test` checks everything.
# Inputs: make run ELEMENTS=new.tle TARGETS=fires.csv
# Blastoff itself decides what is out of date, from the hashes in its tables.

STAGES := run propagate access coverage segment site trade design plan system compare validate report update-elements
BUILD_DIR := $(or $(CARGO_TARGET_DIR),target)
BLASTOFF := $(BUILD_DIR)/release/blastoff
VENV := $(BUILD_DIR)/venv
# One profile for everything, so that the dependencies are compiled once.
CARGO_FLAGS := --release --locked $(if $(FEATURES),--features $(FEATURES))

# Values reach the command through the environment, so that no file name is ever run as code.
INPUTS := CONFIG:config ELEMENTS:elements SATELLITE:satellite TARGETS:targets STATIONS:stations \
          START:start DAYS:days REGION:region OUT:out GROUP:group
variable = $(firstword $(subst :, ,$1))
given = $(filter command,$(origin $(call variable,$1)))
define pass_on
export BLASTOFF_$(call variable,$1) := $$(value $(call variable,$1))
unexport $(call variable,$1)
FLAGS += --$(lastword $(subst :, ,$1))="$$$$BLASTOFF_$(call variable,$1)"
endef
FLAGS :=
$(foreach input,$(INPUTS),$(if $(call given,$(input)),$(eval $(call pass_on,$(input)))))

.PHONY: $(STAGES) build prerequisites test lint wheel install-wheel test-python bench reproduce check-install check-orekit java

$(STAGES): build
	@"$(BLASTOFF)" $@ $(FLAGS) $(ARGS)

build: prerequisites
	@cargo build $(CARGO_FLAGS)

prerequisites:
	@sh scripts/prerequisites.sh $(FEATURES)

test: prerequisites
	cargo test $(CARGO_FLAGS)
	cargo run $(CARGO_FLAGS) --example fire_study -- examples/nominal.tle examples/synthetic_fires.csv

lint: prerequisites $(VENV)/lint $(VENV)/python
	cargo fmt --all --check
	cargo clippy $(CARGO_FLAGS) --workspace --all-targets -- -D warnings
	"$(VENV)/bin/ruff" check benches scripts python
	"$(VENV)/bin/ruff" format --check benches scripts python
	"$(VENV)/bin/mypy" benches scripts python/blastoff

# Never with CBC, which would need the system's library wherever the wheel is installed.
wheel: prerequisites $(VENV)/wheel
	rm -f dist/blastoff-*.whl
	"$(VENV)/bin/maturin" build --release --out dist

# The tests and the benchmarks import the installed wheel, not the source.
install-wheel: wheel $(VENV)/python
	"$(VENV)/bin/pip" install --quiet --disable-pip-version-check --force-reinstall --no-deps dist/*.whl

test-python: install-wheel $(VENV)/lint
	"$(VENV)/bin/python" -m mypy.stubtest blastoff
	"$(VENV)/bin/pytest"

bench: build java install-wheel $(VENV)/bench $(VENV)/orekit
	"$(VENV)/bin/python" benches/run.py "$(BLASTOFF)" $(ARGS)

check-orekit: build java $(VENV)/orekit
	"$(VENV)/bin/python" benches/orekit_check.py "$(BLASTOFF)"

java:
	@sh scripts/prerequisites.sh java

reproduce: build
	@python3 scripts/reproduce.py "$(BLASTOFF)" $(ARGS)

check-install: wheel
	bash scripts/check-install.sh

$(VENV)/%: scripts/requirements-%.txt
	@sh scripts/prerequisites.sh venv
	test -x "$(VENV)/bin/pip" || python3 -m venv "$(VENV)"
	"$(VENV)/bin/pip" install --quiet --disable-pip-version-check -r $<
	touch "$@"
