# `make run` answers the built-in study, and `make test` checks everything.
# Inputs: make run ELEMENTS=new.tle TARGETS=fires.csv
# Blastoff itself decides what is out of date, from the hashes in its tables.

STAGES := run propagate access coverage segment site trade design plan system compare validate report update-elements
BUILD_DIR := $(or $(CARGO_TARGET_DIR),target)
BLASTOFF := $(BUILD_DIR)/release/blastoff
VENV := $(BUILD_DIR)/venv
LOCAL_WHEELS := $(BUILD_DIR)/local-wheel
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

.PHONY: $(STAGES) build prerequisites test lint reference wheel local-wheel install-wheel test-python bench reproduce check-install check-orekit java

$(STAGES): build
	@"$(BLASTOFF)" $@ $(FLAGS) $(ARGS)

build: prerequisites
	@cargo build $(CARGO_FLAGS)

prerequisites:
	@sh scripts/prerequisites.sh $(FEATURES)

test: prerequisites
	cargo test $(CARGO_FLAGS)
	cargo run $(CARGO_FLAGS) --example fire_study -- examples/nominal.tle examples/synthetic_fires.csv

lint: prerequisites $(VENV)/lint $(VENV)/python node_modules/.package-lock.json
	cargo fmt --all --check
	cargo clippy $(CARGO_FLAGS) --workspace --all-targets -- -D warnings
	cargo clippy --release --locked --no-default-features -- -D warnings
	"$(VENV)/bin/ruff" check benches scripts python
	"$(VENV)/bin/ruff" format --check benches scripts python
	"$(VENV)/bin/mypy" benches scripts python/blastoff
	npm run --silent lint

reference: build
	"$(BLASTOFF)" reference > docs/reference.md
	"$(BLASTOFF)" reference python > python/blastoff/_settings.py

# On Linux, Zig compiles and links for glibc 2.28, as RHEL 8 has, whatever this machine has.
# Never with CBC, which would need the system's library wherever the wheel is installed.
ifeq ($(shell uname),Linux)
wheel: prerequisites $(VENV)/wheel $(VENV)/zig
	rm -f dist/blastoff-*.whl
	PATH="$(abspath $(VENV))/bin:$$PATH" maturin build --release --zig --compatibility manylinux_2_28 --out dist
	"$(VENV)/bin/auditwheel" show dist/blastoff-*.whl
else
wheel: local-wheel
	mkdir -p dist && rm -f dist/blastoff-*.whl && cp "$(LOCAL_WHEELS)"/*.whl dist
endif

# For this machine alone. It shares the command's compiled dependencies, and so is soon built.
local-wheel: prerequisites $(VENV)/wheel
	rm -rf "$(LOCAL_WHEELS)"
	"$(VENV)/bin/maturin" build --release --out "$(LOCAL_WHEELS)"

# The tests and the benchmarks import the installed wheel, not the source.
install-wheel: local-wheel $(VENV)/python
	"$(VENV)/bin/pip" install --quiet --disable-pip-version-check --force-reinstall --no-deps "$(LOCAL_WHEELS)"/*.whl

test-python: install-wheel $(VENV)/lint node_modules/.package-lock.json
	"$(VENV)/bin/python" -m mypy.stubtest blastoff
	"$(VENV)/bin/pytest"

bench: build java install-wheel $(VENV)/bench $(VENV)/orekit
	@sh scripts/prerequisites.sh chromium
	"$(VENV)/bin/python" benches/run.py "$(BLASTOFF)" $(ARGS)

check-orekit: build java $(VENV)/orekit
	"$(VENV)/bin/python" benches/orekit_check.py "$(BLASTOFF)"

java:
	@sh scripts/prerequisites.sh java

reproduce: build
	@python3 scripts/reproduce.py "$(BLASTOFF)" $(ARGS)

check-install: wheel
	bash scripts/check-install.sh

# Only the checks of the report's script and exports need these.
node_modules/.package-lock.json: package-lock.json
	@sh scripts/prerequisites.sh npm
	npm ci --no-audit --no-fund --loglevel=error

$(VENV)/%: scripts/requirements-%.txt
	@sh scripts/prerequisites.sh venv
	test -x "$(VENV)/bin/pip" || python3 -m venv "$(VENV)"
	"$(VENV)/bin/pip" install --quiet --disable-pip-version-check -r $<
	touch "$@"
