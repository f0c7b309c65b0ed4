# `make help` lists the targets. Everything made goes to $(BUILD).
BUILD  ?= build
PREFIX ?= /usr/local
BINDIR ?= $(PREFIX)/bin
LIBDIR ?= $(PREFIX)/lib
INCLUDEDIR ?= $(PREFIX)/include
DATADIR ?= $(PREFIX)/share
MANDIR ?= $(DATADIR)/man
CFLAGS ?= -O3
CORE   ?= tuned
OBJCOPY ?= objcopy
PYTHON ?= /usr/bin/python3
export PYTHONDONTWRITEBYTECODE := 1

VERSION := $(shell sed -n 's/^\#define CODLS_VERSION "\(.*\)"/\1/p' src/codls.h)
MAJOR   := $(firstword $(subst ., ,$(VERSION)))

# The same bits everywhere need -ffp-contract=off; -fno-math-errno lets sqrt be one instruction.
# They follow CFLAGS so that they win.
EXACT    := -std=c11 -ffp-contract=off -fno-math-errno
INCLUDES := -D_GNU_SOURCE -Isrc -Imp-reference
WARNINGS := -Wall -Wextra -Wconversion
COMPILE   = $(CC) $(CPPFLAGS) $(INCLUDES) $(WARNINGS) $(CFLAGS) $(EXACT) -fPIC -MMD -MP

ifeq ($(filter tuned plain,$(CORE)),)
$(error CORE is tuned or plain, not '$(CORE)')
endif

LIB_SOURCES     := src/core/core.c $(wildcard src/lib/*.c)
TWIN_SOURCES    := $(wildcard mp-reference/*.c)
COMMAND_SOURCES := $(wildcard src/command/*/*.c mp-reference/exact/*.c)
TWIN_LIBS       := -lmpfr -lgmp
COMMAND_LIBS    := -ljansson -lcsv -lflint $(TWIN_LIBS) -lm
objects = $(patsubst %.c,$(BUILD)/obj/%.o,$(1))

PACKAGES := build-essential pkg-config git libmpfr-dev libgmp-dev libflint-dev libjansson-dev libcsv-dev \
	libcunit1-dev libslicot-dev liblapack-dev libopenblas-dev libeigen3-dev gfortran valgrind lcov \
	python3 python3-numpy gretl-data clang libclang-rt-14-dev clang-format clang-tidy mypy \
	frama-c-base ocaml why3 cvc4 cvc5 z3

# Installs those of the Debian packages $(1) that are missing.
define install_packages
	@missing=$$(for p in $(1); do dpkg-query -Wf '$${Status}' $$p 2>/dev/null | grep -q 'ok installed' || echo $$p; done); \
	if [ -n "$$missing" ]; then \
	    sudo=$$([ "$$(id -u)" = 0 ] || echo sudo); $$sudo apt-get update && \
	    $$sudo env DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends $$missing; \
	fi
endef

# With `make -j deps GOAL`, nothing is compiled before the packages are there.
AFTER_DEPS := $(filter deps,$(MAKECMDGOALS))

.PHONY: all lib twin deps demo help clean install install-lib uninstall dist
.DELETE_ON_ERROR:

all: lib twin $(BUILD)/codls ## Build the library, the twin and the command; CORE=plain takes the textbook loops
lib: $(BUILD)/libcodls.a $(BUILD)/libcodls.so ## Build the library alone: needs only a C compiler
twin: $(BUILD)/libcodls_mp.a $(BUILD)/libcodls_mp.so

deps: ## Install the Debian packages for the build, the tests, the proofs and the linters
	$(call install_packages,$(PACKAGES))

demo: $(BUILD)/codls ## Solve and audit the specification's example
	$(BUILD)/codls solve docs/examples/example.dat
	@echo
	$(BUILD)/codls audit docs/examples/example.dat

help: ## List the targets
	@sed -n 's/^\([a-z0-9-]*\):.*## /\1\t/p' $(filter-out %.d,$(MAKEFILE_LIST)) | expand -t 16

clean: ## Remove everything made
	rm -rf $(BUILD)

# The archives hold machine code whatever CFLAGS says, so that any linker takes them, and so that
# the twin's inner names can be made local. The core is one translation unit, and loses nothing.
$(call objects,$(LIB_SOURCES) $(TWIN_SOURCES)): EXACT += -fno-lto

$(BUILD)/obj/%.o: %.c Makefile | $(AFTER_DEPS)
	@mkdir -p $(@D)
	$(COMPILE) -c $< -o $@

# The core is made again when CORE changes. Clang gives the loader's choosers global names, which
# are no part of the interface.
$(BUILD)/obj/src/core/core.o: src/core/core.c Makefile $(BUILD)/core-is-$(CORE) | $(AFTER_DEPS)
	@mkdir -p $(@D)
	$(COMPILE) $(if $(filter plain,$(CORE)),-DCODLS_PLAIN) -c $< -o $@
	$(if $(findstring clang,$(shell $(CC) --version)),$(OBJCOPY) -w --localize-symbol='*.resolver' $@)

$(BUILD)/core-is-%:
	@mkdir -p $(@D)
	@rm -f $(BUILD)/core-is-* && touch $@

# One object, so that the names which the twin's files share can be made local in the archive too.
$(BUILD)/twin.o: $(call objects,$(TWIN_SOURCES))
	$(LD) -r $^ -o $@
	$(OBJCOPY) --localize-hidden $@

$(BUILD)/libcodls.a $(BUILD)/libcodls.so.$(VERSION): $(call objects,$(LIB_SOURCES))
$(BUILD)/libcodls_mp.a $(BUILD)/libcodls_mp.so.$(VERSION): $(BUILD)/twin.o
$(BUILD)/libcodls_mp.so.$(VERSION): private SHARED_LIBS := $(TWIN_LIBS)

$(BUILD)/libcodls.a $(BUILD)/libcodls_mp.a:
	rm -f $@
	$(AR) rcs $@ $^

$(BUILD)/libcodls.so.$(VERSION) $(BUILD)/libcodls_mp.so.$(VERSION):
	$(CC) $(CFLAGS) $(LDFLAGS) -shared -Wl,-soname,$(@F:.$(VERSION)=.$(MAJOR)) $^ $(SHARED_LIBS) -lm -o $@

$(BUILD)/%.so: $(BUILD)/%.so.$(VERSION)
	ln -sf $(<F) $@.$(MAJOR)
	ln -sf $(<F) $@

$(BUILD)/codls: $(call objects,$(COMMAND_SOURCES)) $(BUILD)/libcodls.a $(BUILD)/libcodls_mp.a
	$(CC) $(CFLAGS) $(LDFLAGS) $^ $(COMMAND_LIBS) -o $@

# Not every shell expands the ~ in PREFIX=~/x.
home = $(patsubst ~,$(HOME),$(patsubst ~/%,$(HOME)/%,$(1)))
staged = $(call home,$(DESTDIR))$(call home,$($(1)))
from_prefix = $(patsubst $(call home,$(PREFIX))/%,$${prefix}/%,$(call home,$($(1))))
TO_BIN      := $(call staged,BINDIR)
TO_LIB      := $(call staged,LIBDIR)
TO_INCLUDE  := $(call staged,INCLUDEDIR)
TO_MAN      := $(call staged,MANDIR)/man1
TO_DATA     := $(call staged,DATADIR)/codls
EXAMPLES    := $(notdir $(wildcard docs/examples/*.*))

# $(1) name, $(2) its header's folder, $(3) description, $(4) libraries that its users need
define install_library
	install -D -m 644 -t "$(TO_LIB)" $(BUILD)/lib$(1).a $(BUILD)/lib$(1).so.$(VERSION)
	ln -sf lib$(1).so.$(VERSION) "$(TO_LIB)/lib$(1).so.$(MAJOR)"
	ln -sf lib$(1).so.$(VERSION) "$(TO_LIB)/lib$(1).so"
	install -D -m 644 -t "$(TO_INCLUDE)" $(2)/$(1).h
	printf '%s\n' 'prefix=$(call home,$(PREFIX))' 'libdir=$(call from_prefix,LIBDIR)' \
	    'includedir=$(call from_prefix,INCLUDEDIR)' '' 'Name: $(1)' 'Description: $(3)' 'Version: $(VERSION)' \
	    'Cflags: -I$${includedir}' 'Libs: -L$${libdir} -l$(1) $(4)' | \
	    install -D -m 644 /dev/stdin "$(TO_LIB)/pkgconfig/$(1).pc"
endef

install-lib: lib ## Install the library alone
	$(call install_library,codls,src,Rank-deficient linear least squares,-lm)

install: all install-lib ## Install everything under DESTDIR and PREFIX (/usr/local), or LIBDIR and its kin
	$(call install_library,codls_mp,mp-reference,The MPFR twin of codls,$(TWIN_LIBS))
	install -D -t "$(TO_BIN)" $(BUILD)/codls
	install -D -m 644 -t "$(TO_MAN)" docs/codls.1
	install -D -m 644 -t "$(TO_DATA)/examples" $(addprefix docs/examples/,$(EXAMPLES))

uninstall: ## Remove what install installed
	rm -f "$(TO_BIN)/codls" "$(TO_MAN)/codls.1" $(foreach file,$(EXAMPLES),"$(TO_DATA)/examples/$(file)") \
	    $(foreach name,codls codls_mp,"$(TO_INCLUDE)/$(name).h" "$(TO_LIB)/pkgconfig/$(name).pc" \
	        $(foreach end,a so so.$(MAJOR) so.$(VERSION),"$(TO_LIB)/lib$(name).$(end)"))
	rmdir "$(TO_DATA)/examples" "$(TO_DATA)" 2>/dev/null || true

dist: ## Make the source archive, build/codls-VERSION.tar.gz
	@mkdir -p $(BUILD)
	tar -czf $(BUILD)/codls-$(VERSION).tar.gz --sort=name --owner=0 --group=0 --exclude=__pycache__ \
	    --transform 's,^,codls-$(VERSION)/,' Makefile README.md LICENSE .ci .clang-format .clang-tidy \
	    .gitignore docs mp-reference proofs spec src tests

include tests/checks.mk
include proofs/proofs.mk
-include $(wildcard $(BUILD)/obj/*/*.d $(BUILD)/obj/*/*/*.d $(BUILD)/obj/*/*/*/*.d)
