# `make` shows the product, `make test` is what CI runs, and the other targets take longer.

BIN := node_modules/.bin
DLOCO := node bin/dloco.js
SHARD ?= 1/1

.PHONY: all build tools lint format test samples fresh regress mutate bench bench-cores \
	bench-cosim bench-pool

all: build
	$(DLOCO) gen-rtl --m 21 --l 3
	$(DLOCO) report --m 21 --l 3

node_modules/.package-lock.json: package-lock.json
	npm ci --ignore-scripts

build: node_modules/.package-lock.json
	npm run --silent build

tools: build
	$(DLOCO) setup --icarus

lint: build
	$(BIN)/eslint --max-warnings 0 .
	$(BIN)/prettier --check .

format: node_modules/.package-lock.json
	$(BIN)/prettier --write .

test: tools lint fresh
	$(BIN)/vitest run

# Each committed design is made again, or checked, from its own manifest.
SAMPLES = $(dir $(shell git ls-files 'rtl-out/*/manifest.json' 2>/dev/null || ls rtl-out/*/manifest.json))

samples: build
	set -e; for d in $(SAMPLES); do $(DLOCO) gen-rtl --config $${d}manifest.json --out $$d; done

fresh: build
	set -e; for d in $(SAMPLES); do $(DLOCO) gen-rtl --config $${d}manifest.json --out $$d --check; done

# `make regress SHARD=2/8` runs the second of eight equal parts.
regress: tools
	$(BIN)/tsx bench/regress.ts $(SHARD)

mutate: tools
	$(BIN)/tsx bench/mutate.ts

bench: bench-cores bench-cosim bench-pool

bench-cores bench-cosim bench-pool: bench-%: tools
	$(BIN)/tsx bench/$*.ts
