# Tests, coverage, fuzzing, linters and the benchmark.
.PHONY: course figures check check-more check-unit check-sanitizers check-valgrind check-command check-plain check-builds check-proof \
	check-lab check-plain-accuracy check-plain-command check-targets coverage fuzz lint format bench bench-avx2 bench-bound bench-reading speed differences nist evidence

NEEDS_check      := $(NEEDS_all) libcunit1-dev libslicot-dev liblapack-dev libopenblas-dev python3 python3-numpy python3-statsmodels gretl-data \
	python3-matplotlib python3-mpmath python3-pandas python3-venv python3-wheel cmark-gfm katex nodejs
NEEDS_check-more  = $(NEEDS_check) $(NEEDS_prove) g++ gfortran clang libclang-rt-dev musl-tools valgrind cmake git \
	python3-build python3-pip python3-setuptools $(NEEDS_check-lab)
NEEDS_check-lab  := $(NEEDS_lab) $(NEEDS_course) chromium chromium-driver python3-selenium
NEEDS_check-targets := $(NEEDS_lib) clang python3 python3-numpy gcc-arm-none-eabi libnewlib-arm-none-eabi qemu-system-arm qemu-user \
	gcc-aarch64-linux-gnu libc6-dev-arm64-cross gcc-riscv64-linux-gnu libc6-dev-riscv64-cross
NEEDS_course     := $(NEEDS_all) python3 python3-numpy
NEEDS_figures    := $(NEEDS_course) python3-matplotlib
NEEDS_coverage   := $(NEEDS_check) lcov
NEEDS_fuzz       := $(NEEDS_all) clang libclang-rt-dev
NEEDS_format     := clang-format
NEEDS_bench      := $(NEEDS_check) g++ libeigen3-dev libflint-arb-dev
NEEDS_speed      := $(NEEDS_bench) clang
NEEDS_lint       := $(NEEDS_bench) clang clang-format clang-tidy eslint flake8 mypy node-typescript valgrind libclang-rt-dev
NEEDS_evidence    = $(NEEDS_check-more) $(NEEDS_check-targets) lcov clang-19 llvm-19 libclang-rt-19-dev cppcheck python3-markdown
$(foreach goal,bench-avx2 bench-bound bench-reading,$(eval NEEDS_$(goal) := $(NEEDS_bench)))
$(foreach goal,differences nist,$(eval NEEDS_$(goal) := $(NEEDS_check)))
check check-more coverage fuzz lint format bench-avx2: | $(AFTER_DEPS)

JOBS       ?= $(shell nproc)
SUBMAKE     = $(MAKE) --no-print-directory -j$(JOBS)
SUPPORT    := $(filter-out %/digest.c,$(wildcard tests/support/*.c))
UNIT       := $(wildcard tests/unit/*.c) $(SUPPORT) $(filter-out src/command/cli/%,$(COMMAND_SOURCES))
PEER_LIBS  := -lopenblas -ldl
UNIT_LIBS  := -lcunit -Wl,--wrap=calloc,--wrap=fma # so that a test can make an allocation fail, and fma round twice
SANITIZE   := -g -O1 -fsanitize=address,undefined -fno-sanitize-recover=all
OF_CORE    := cases range arguments memory refined fit bound check guards peer
OF_COMMAND := default solve refine bounds guarantee covariance assessment exact verdicts claims files tables rows remedies dialects output reports
TEST_FLAGS := -Wall
export OPENBLAS_NUM_THREADS := 1

$(BUILD)/obj/tests/%.o: WARNINGS := $(TEST_FLAGS)

$(BUILD)/unit: $(call objects,$(UNIT)) $(BUILD)/libcodls.a $(BUILD)/libcodls_mp.a
	$(CC) $(CFLAGS) $^ $(UNIT_LIBS) $(PEER_LIBS) $(COMMAND_LIBS) $(LDLIBS) -o $@

$(BUILD)/differences: $(call objects,tests/tools/differences.c $(filter-out %/families.c %/solvers.c %/truth.c,$(SUPPORT))) $(BUILD)/libcodls.a
	$(CC) $(CFLAGS) $^ -ldl -lm -o $@

check: ## Test the library, in both builds, and the command
	$(SUBMAKE) all course $(BUILD)/unit $(BUILD)/differences
	$(SUBMAKE) --output-sync check-unit check-command check-plain-command check-plain

check-more: ## The slow tests: sanitizers, Valgrind, other compilers, installing, the lab, the plain build's accuracy, and the guards of the proof
	rm -f $(BUILD)/obj/tests/unit/test_memory.o # it may have been compiled without Valgrind's header
	$(SUBMAKE) all $(BUILD)/unit $(BUILD)/plain/unit
	$(SUBMAKE) --output-sync check-proof check-sanitizers check-builds check-valgrind check-plain-accuracy check-lab

check-unit: $(BUILD)/unit
	$(BUILD)/unit > $(BUILD)/unit.log; status=$$?; cat $(BUILD)/unit.log; exit $$status
	$(if $(filter tuned,$(CORE)),$(PYTHON) tests/tools/quoted.py $(BUILD)/unit.log docs/accuracy.md docs/bound.md)

# The same programs, with the core and the checker as the plain build compiles them.
PLAIN_CORE := $(BUILD)/plain/core.o $(BUILD)/plain/bound.o
$(PLAIN_CORE): $(BUILD)/plain/%.o: $(wildcard src/core/*.[ch] src/bound/*.[ch]) src/codls.h | $(AFTER_DEPS)
	@mkdir -p $(@D)
	$(COMPILE) -DCODLS_PLAIN -c src/$*/$*.c -o $@

$(BUILD)/plain/unit: $(call objects,$(UNIT))
$(BUILD)/plain/unit: private TEST_LIBS := $(UNIT_LIBS) $(PEER_LIBS)
$(BUILD)/plain/codls: $(call objects,$(COMMAND_SOURCES))
$(BUILD)/plain/unit $(BUILD)/plain/codls: $(PLAIN_CORE) $(call objects,src/bound/helper.c $(wildcard src/lib/*.c)) $(BUILD)/libcodls_mp.a
	$(CC) $(CFLAGS) $(filter %.o,$^) $(filter %.a,$^) $(TEST_LIBS) $(COMMAND_LIBS) $(LDLIBS) -o $@

# Runs the suites $(1) on the plain core. The figures stay in the log, since those that are quoted are the tuned build's.
plain_unit = $< $(1) > $(BUILD)/plain/$@.log; status=$$?; \
	sed '/^|/d; /^Of /d; s/^\([A-Z]*\) \([a-z]*\):/\1 plain_\2:/' $(BUILD)/plain/$@.log; exit $$status

check-plain-accuracy: $(BUILD)/plain/unit
	$(call plain_unit,accuracy)

check-plain: $(BUILD)/plain/unit
	$(call plain_unit,$(OF_CORE) twin audit verdicts rounding)
	grep '^Of [0-9]* runs' $(BUILD)/plain/$@.log | grep -Ff - docs/accuracy.md

check-plain-command: $(BUILD)/plain/codls
	CODLS=$< $(PYTHON) tests/command/run.py $(OF_COMMAND)

check-sanitizers:
	$(MAKE) -s BUILD=$(BUILD)/sanitized CFLAGS='$(SANITIZE)' CPPFLAGS=-DCODLS_NO_CLONES $(addprefix $(BUILD)/sanitized/,unit plain/unit codls)
	$(BUILD)/sanitized/unit $(OF_CORE) twin audit verdicts
	$(BUILD)/sanitized/plain/unit $(OF_CORE)
	CODLS=$(BUILD)/sanitized/codls $(PYTHON) tests/command/run.py $(OF_COMMAND)

check-valgrind: $(BUILD)/unit $(BUILD)/plain/unit
	valgrind -q --error-exitcode=1 $(BUILD)/plain/unit cases range arguments memory > /dev/null
	valgrind -q --error-exitcode=1 $(BUILD)/unit cases range arguments memory

# The Python module, where the tests and the course find it without installing it.
$(BUILD)/python/codls/__init__.py: $(wildcard src/python/codls/*.py) $(BUILD)/libcodls.so
	rm -rf $(@D) && mkdir -p $(@D)
	cp $^ $(@D)

course: $(BUILD)/plain/codls $(BUILD)/python/codls/__init__.py ## Build the command on the plain core, and the Python module, as the lessons use them

figures: course ## Draw the figures of the lessons again
	PATH=$(abspath $(BUILD))/plain:$$PATH $(PYTHON) docs/lessons/figures.py docs/lessons/figures

check-command: all course $(BUILD)/unit $(BUILD)/differences
	CODLS=$(BUILD)/codls $(PYTHON) tests/command/run.py

check-targets: | $(AFTER_DEPS) ## Run the plain core, the bound and the self-test on four other processors, under QEMU
	$(PYTHON) tests/command/run.py targets

check-lab: lab
	$(SUBMAKE) -s BUILD=$(BUILD)/plain CORE=plain lib
	CODLS=$(BUILD)/codls $(PYTHON) tests/command/run.py lab

check-builds check-proof: all
	CODLS=$(BUILD)/codls $(PYTHON) tests/command/run.py $(@:check-%=%)

differences: $(BUILD)/differences ## Show where SLICOT's MB02QD and codls differ
	@$<

nist: $(BUILD)/codls ## Print the correct digits on NIST's data sets
	@CODLS=$< $(PYTHON) tests/command/nist.py

COVERED := $(BUILD)/covered
LCOV    := --rc lcov_branch_coverage=1 --quiet

# The unit tests alone must cover the library, so the command runs on the optimised one.
coverage: $(BUILD)/libcodls.a ## Write build/coverage/index.html; require 100% of the library, in both builds, and 95% of other lines
	$(SUBMAKE) -s BUILD=$(COVERED) CFLAGS='-O0 --coverage' COMMAND_ON=$< $(COVERED)/unit $(COVERED)/plain/unit $(COVERED)/codls
	find $(COVERED) -name '*.gcda' -delete
	$(COVERED)/unit $(OF_CORE) twin audit verdicts > $(COVERED)/unit.log
	$(COVERED)/plain/unit $(OF_CORE) > $(COVERED)/plain.log
	CODLS=$(COVERED)/codls $(PYTHON) tests/command/run.py $(OF_COMMAND) > $(COVERED)/command.log
	lcov $(LCOV) --capture --directory $(COVERED) $(foreach part,core bound lib,--include '$(CURDIR)/src/$(part)/*') -o $(COVERED)/copies.info
	lcov $(LCOV) --add-tracefile $(COVERED)/copies.info -o $(COVERED)/core.info # a file may be in several objects
	lcov $(LCOV) --capture --directory $(COVERED)/obj $(foreach part,core bound lib,--exclude '$(CURDIR)/src/$(part)/*') \
	    --exclude '$(CURDIR)/tests/*' --exclude '/usr/include/*' -o $(COVERED)/rest.info
	genhtml $(LCOV) --prefix $(CURDIR) $(COVERED)/core.info $(COVERED)/rest.info -o $(BUILD)/coverage
	$(PYTHON) tests/tools/coverage_gate.py $(COVERED)/core.info $(COVERED)/rest.info

PARSERS  := TABLE MARKET NIST SLICOT NPY
READERS  := base text matrix formats table problem
FUZZED   := tests/fuzz/fuzz.c $(wildcard $(READERS:%=src/command/%/*.c)) $(TWIN_SOURCES)
FUZZ_FOR ?= -seed=1 -runs=40000

# The limit on entries is lowered, so that the time goes into parsing and not into zeros.
$(BUILD)/fuzz/fuzz: $(FUZZED) $(wildcard $(READERS:%=src/command/%/*.h)) | $(AFTER_DEPS)
	@mkdir -p $(@D)
	clang $(INCLUDES) $(SANITIZE) -fsanitize=fuzzer -DMOST_ENTRIES=10000L $(FUZZED) -lcsv $(call glib,libs) $(TWIN_LIBS) -o $@

fuzz: $(addprefix fuzz-,$(PARSERS)) ## Fuzz each parser briefly, or with FUZZ_FOR=-max_total_time=300
fuzz-%: RUN = $(BUILD)/fuzz/$*
fuzz-%: $(BUILD)/fuzz/fuzz
	@rm -rf $(RUN).corpus && mkdir $(RUN).corpus
	PARSER=$* $< $(FUZZ_FOR) -max_len=600 -timeout=10 -close_fd_mask=2 -verbosity=0 -print_final_stats=1 \
	    -artifact_prefix=$(RUN)- $(RUN).corpus tests/fuzz/seeds > $(RUN).log 2>&1 || { cat $(RUN).log; exit 1; }
	@echo "$*: $$(grep '^stat::number_of_executed_units' $(RUN).log | tr -dc 0-9) inputs, no finding"

C_FILES  = $(shell find src mp-reference spec proofs tests docs -name '*.[ch]' -o -name '*.cpp')
PRODUCT := $(LIB_SOURCES) src/selftest/selftest.c $(TWIN_SOURCES) $(COMMAND_SOURCES)
# The library's other files are parts of these, and four of the provers' programs only include.
TIDIED   = $(PRODUCT) $(filter-out src/% mp-reference/% $(patsubst %,proofs/programs/%.c,all bound helper library),$(filter %.c,$(C_FILES)))

lint: ## Run the linters and the type checks of the C, Python and JavaScript sources
	clang-format --dry-run --Werror $(C_FILES)
	for cc in gcc clang; do $$cc $(INCLUDES) $(EXACT) $(WARNINGS) -Werror -fsyntax-only $(PRODUCT) && \
	    $$cc $(EXACT) $(WARNINGS) -Werror -fsyntax-only -DCODLS_PLAIN src/core/core.c || exit; done
	clang-tidy --quiet src/core/core.c -- -DCODLS_PLAIN -std=c11 -fno-caret-diagnostics
	printf '%s\n' $(TIDIED) | xargs -P $(JOBS) -I{} clang-tidy --quiet {} -- $(INCLUDES) -std=c11 -fno-caret-diagnostics
	clang-tidy --quiet $(filter %.cpp,$(C_FILES)) -- $(INCLUDES) -isystem /usr/include/eigen3 -fno-caret-diagnostics
	NODE_PATH=/usr/share/nodejs eslint --format unix src/lab
	tsc --allowJs --checkJs --noEmit --strict --target es2021 --typeRoots src/lab src/lab/*.js
	$(PYTHON) -m flake8 docs proofs src tests
	MYPYPATH=src/python:proofs/scripts $(PYTHON) -m mypy --strict --cache-dir $(BUILD)/mypy src/python/codls src/python/setup.py src/lab/assemble.py $(wildcard proofs/scripts/*.py tests/tools/*.py tests/evidence/*.py tests/bench/*.py docs/*/*.py)

format: ## Format the C sources
	clang-format -i $(C_FILES)

BENCH_ARCH := native

$(BUILD)/eigen_peer.o: tests/bench/eigen_peer.cpp | $(AFTER_DEPS)
	@mkdir -p $(@D)
	$(CXX) -O3 -march=$(BENCH_ARCH) -DNDEBUG -isystem /usr/include/eigen3 -c $< -o $@

$(BUILD)/bench: tests/bench/bench.c $(call objects,tests/support/random.c tests/support/peers.c) $(BUILD)/eigen_peer.o $(BUILD)/libcodls.a
	$(CC) $(INCLUDES) $(TEST_FLAGS) -O3 -march=$(BENCH_ARCH) $(EXACT) $^ $(PEER_LIBS) -lstdc++ -lm -o $@

$(BUILD)/bench-bound: $(call objects,tests/bench/bound.c tests/support/random.c) $(BUILD)/libcodls.a
	$(CC) $(CFLAGS) $^ $(PEER_LIBS) -lflint-arb -lflint -lm -o $@

bench-bound: $(BUILD)/bench-bound ## Time the answer with its proved bound beside LAPACK and Arb
	env -u OPENBLAS_CORETYPE -u OPENBLAS_L2_SIZE $<

UNPINNED := env -u OPENBLAS_CORETYPE -u OPENBLAS_L2_SIZE -u OPENBLAS_NUM_THREADS
FOR_AVX2  = BUILD=$(BUILD)/avx2 CPPFLAGS=-DCODLS_NO_AVX512 BENCH_ARCH=haswell
ON_AVX2  := $(UNPINNED) OPENBLAS_CORETYPE=Haswell

bench: $(BUILD)/bench ## Time codls beside SLICOT, LAPACK and Eigen (some minutes)
	$(UNPINNED) $<

speed: | $(AFTER_DEPS) ## Print every figure of docs/speed.md (a quarter of an hour)
	$(SUBMAKE) -s $(addprefix $(BUILD)/,bench bench-bound codls)
	$(SUBMAKE) -s BUILD=$(BUILD)/clang CC=clang $(BUILD)/clang/bench
	$(SUBMAKE) -s BUILD=$(BUILD)/textbook CORE=plain $(BUILD)/textbook/bench
	$(UNPINNED) $(BUILD)/bench
	$(UNPINNED) $(BUILD)/clang/bench brief 'tuned, by Clang'
	$(UNPINNED) $(BUILD)/textbook/bench brief 'plain, by GCC'
	$(MAKE) -s bench-reading bench-bound
	$(SUBMAKE) -s $(FOR_AVX2) $(BUILD)/avx2/bench-bound
	$(ON_AVX2) $(BUILD)/avx2/bench-bound brief

bench-avx2: ## The same as bench, with every solver held to AVX2
	$(SUBMAKE) $(FOR_AVX2) $(BUILD)/avx2/bench
	$(ON_AVX2) $(BUILD)/avx2/bench

bench-reading: $(BUILD)/codls ## Measure the command's time and memory on large files, beside NumPy
	$(PYTHON) tests/bench/command.py $<

evidence: deps ## Write the dossier build/evidence/index.html; installs cross-compilers and clang-19
	$(PYTHON) tests/evidence/dossier.py
