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
NM     ?= nm
OBJCOPY ?= objcopy
PYTHON ?= /usr/bin/python3
export PYTHONDONTWRITEBYTECODE := 1

VERSION := $(shell sed -n 's/^\#define CODLS_VERSION "\(.*\)"/\1/p' src/codls.h)
# The number in the soname. The C interface only grows, so it does not follow the version.
ABI     := 1

# The same bits everywhere need -ffp-contract=off and no part of -ffast-math; -fno-math-errno lets sqrt be one
# instruction. They follow CFLAGS so that they win. Do not spell out the parts: Clang takes -fno-unsafe-math-optimizations
# to mean strict exceptions, and then makes no vector instructions.
EXACT    := -std=c11 -ffp-contract=off -fno-fast-math -fno-math-errno
# EXACT cannot undo all of these. Some make the linker add code that changes the arithmetic of the whole program.
UNSAFE   := -ffast-math -funsafe-math-optimizations -fapprox-func -fno-honor-% -fdenormal-fp-math=% -ffp-model=% \
	-fsingle-precision-constant -mdaz-ftz -mpc32 -mpc64
$(foreach name,CC CPPFLAGS CFLAGS LDFLAGS,$(eval override $(name) := $$(filter-out $$(UNSAFE),$$($(name):-Ofast=-O3))))
# GLib is looked up when it is used, since `make deps` may have installed it by then. The libraries do without it.
glib      = $(shell pkg-config --$(1) glib-2.0 2> /dev/null)
INCLUDES  = -D_GNU_SOURCE -Isrc -Imp-reference $(patsubst -I%,-isystem %,$(call glib,cflags))
WARNINGS := -Wall -Wextra -Wconversion
COMPILE   = $(CC) $(CPPFLAGS) $(INCLUDES) $(WARNINGS) $(CFLAGS) $(EXACT) -fPIC -MMD -MP
LINK      = $(CC) $(CFLAGS) $(LDFLAGS)
# A wrapper or a response file can hide such a flag, so the compiler is asked what it would link.
UNSAFE_OBJECTS := crtfastmath|crtprec[36]
CHECK_LINK = ! $(LINK) -\#\#\# $(1) $^ 2>&1 | grep -Eq '$(UNSAFE_OBJECTS)' || \
	{ echo "$(CC) would link code that changes the arithmetic: take -ffast-math and its kin out of its flags" >&2; false; }

ifeq ($(filter tuned plain,$(CORE)),)
$(error CORE is tuned or plain, not '$(CORE)')
endif

BOUND_SOURCES   := src/bound/bound.c src/bound/helper.c
LIB_SOURCES     := src/core/core.c $(BOUND_SOURCES) $(wildcard src/lib/*.c)
TWIN_SOURCES    := $(wildcard mp-reference/*.c)
COMMAND_SOURCES := $(wildcard src/command/*/*.c mp-reference/exact/*.c)
TWIN_LIBS       := -lmpfr -lgmp
COMMAND_LIBS     = -ljansson -lcsv $(call glib,libs) -lflint $(TWIN_LIBS) -lm
objects = $(patsubst %.c,$(BUILD)/obj/%.o,$(1))

# ELF systems get shared libraries. Elsewhere, as on macOS, `make lib` builds the static one alone.
SHARED := $(if $(findstring darwin,$(shell $(CC) -dumpmachine)),,so)

# The Debian packages that each target needs. The other makefiles add theirs.
NEEDS_lib         := gcc libc6-dev
NEEDS_install-lib := $(NEEDS_lib)
NEEDS_twin        := $(NEEDS_lib) libmpfr-dev libgmp-dev
NEEDS_all         := $(NEEDS_twin) libflint-dev libjansson-dev libcsv-dev libglib2.0-dev pkg-config
NEEDS_demo        := $(NEEDS_all)
NEEDS_install     := $(NEEDS_all)
GOALS    = $(or $(filter-out deps,$(MAKECMDGOALS)),check check-more prove lint coverage fuzz bench)
PACKAGES = $(sort $(foreach goal,$(GOALS),$(NEEDS_$(goal))))
missing  = $$(for p in $(1); do dpkg-query -Wf '$${Status}' $$p 2>/dev/null | grep -q 'ok installed' || echo $$p; done)

# Nothing is done before the packages are there, or the command that installs them has been named.
AFTER_DEPS := $(if $(filter deps,$(MAKECMDGOALS)),deps,$(if $(filter 0,$(MAKELEVEL)),name-deps))

.PHONY: all lib twin deps name-deps demo help clean install install-lib uninstall dist
.DELETE_ON_ERROR:

all: lib twin $(BUILD)/codls ## Build the library, the twin and the command; CORE=plain takes the textbook loops
lib: $(BUILD)/libcodls.a $(SHARED:%=$(BUILD)/libcodls.%) ## Build the library alone: needs only a C compiler
twin: $(BUILD)/libcodls_mp.a $(BUILD)/libcodls_mp.so

deps: ## Install the Debian packages that the other targets on the command line need; alone, those of nearly all
	@missing="$(call missing,$(PACKAGES))"; \
	if [ -n "$$missing" ]; then \
	    sudo=$$([ "$$(id -u)" = 0 ] || echo sudo); $$sudo apt-get update && \
	    $$sudo env DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends $$missing; \
	fi

name-deps: GOALS = $(or $(MAKECMDGOALS),all)
name-deps:
	@command -v dpkg-query > /dev/null || exit 0; missing="$(call missing,$(PACKAGES))"; \
	[ -z "$$missing" ] || echo "Not installed from Debian:" $$missing"; \`make deps $(GOALS)\` installs them." >&2

demo: | $(AFTER_DEPS) ## Build quietly, and solve a small problem with dependent columns
	@$(MAKE) -s -j$(JOBS) $(BUILD)/codls
	$(BUILD)/codls solve docs/examples/dependent.csv --response b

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

# The core and the checker are made again when CORE changes. Where the loader picks kernels, Clang gives its choosers
# global names, which are no part of the interface.
HINTED := $(call objects,src/core/core.c src/bound/bound.c)
$(HINTED): $(BUILD)/obj/%.o: %.c Makefile $(BUILD)/core-is-$(CORE) | $(AFTER_DEPS)
	@mkdir -p $(@D)
	$(COMPILE) $(if $(filter plain,$(CORE)),-DCODLS_PLAIN) -c $< -o $@
	@! $(NM) $@ | grep -q ' [TW] .*\.resolver$$' || $(OBJCOPY) -w --localize-symbol='*.resolver' $@

# GCC's profile of values needs thread-local storage, which is not there yet when the loader picks kernels.
$(HINTED): EXACT += $(if $(filter -fprofile-%,$(CC) $(CFLAGS)),$(shell \
	$(CC) -Werror -fno-profile-values -E -x c /dev/null > /dev/null 2>&1 && echo -fno-profile-values))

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
	@$(call CHECK_LINK,-shared)
	$(LINK) -shared -Wl,-soname,$(@F:.$(VERSION)=.$(ABI)) $^ $(SHARED_LIBS) -lm $(LDLIBS) -o $@

$(BUILD)/%.so: $(BUILD)/%.so.$(VERSION)
	ln -sf $(<F) $@.$(ABI)
	ln -sf $(<F) $@

COMMAND_ON := $(BUILD)/libcodls.a
$(BUILD)/codls: $(call objects,$(COMMAND_SOURCES)) $(COMMAND_ON) $(BUILD)/libcodls_mp.a
	@$(call CHECK_LINK)
	$(LINK) $^ $(COMMAND_LIBS) $(LDLIBS) -o $@

# The folder in the variable $(1), as an absolute path. Not every shell expands the ~ in PREFIX=~/x. Make splits
# words at spaces, so those are spelt <space> until the path is used.
SPACE   := $(subst ,, )
joined   = $(subst $(SPACE),<space>,$(1))
folder   = $(call joined,$(abspath $(patsubst ~,$(call joined,$(HOME)),$(patsubst ~/%,$(call joined,$(HOME))/%,$(call joined,$($(1)))))))
staged   = $(subst <space>, ,$(call folder,DESTDIR)$(call folder,$(1)))
for_pc   = $(subst <space>,\ ,$(patsubst $(call folder,PREFIX)/%,$${prefix}/%,$(call folder,$(1))))
for_sed  = $(subst <space>, ,$(subst &,\&,$(subst |,\|,$(call folder,$(1)))))
TO_BIN      := $(call staged,BINDIR)
TO_LIB      := $(call staged,LIBDIR)
TO_INCLUDE  := $(call staged,INCLUDEDIR)
TO_MAN      := $(call staged,MANDIR)/man1
TO_DATA     := $(call staged,DATADIR)/codls
TO_CMAKE    := $(TO_LIB)/cmake/codls
EXAMPLES    := $(notdir $(wildcard docs/examples/*.*))

# $(1) name, $(2) its header's folder, $(3) description, $(4) libraries that its users need
define install_library
	install -d "$(TO_LIB)/pkgconfig" "$(TO_INCLUDE)"
	install -m 644 $(BUILD)/lib$(1).a $(SHARED:%=$(BUILD)/lib$(1).%.$(VERSION)) "$(TO_LIB)"
	$(if $(SHARED),for end in so.$(ABI) so; do ln -sf lib$(1).so.$(VERSION) "$(TO_LIB)/lib$(1).$$end"; done)
	install -m 644 $(2)/$(1).h "$(TO_INCLUDE)"
	printf '%s\n' 'prefix=$(call for_pc,PREFIX)' 'libdir=$(call for_pc,LIBDIR)' \
	    'includedir=$(call for_pc,INCLUDEDIR)' '' 'Name: $(1)' 'Description: $(3)' 'Version: $(VERSION)' \
	    'Cflags: -I$${includedir}' 'Libs: -L$${libdir} -l$(1) $(4)' > "$(TO_LIB)/pkgconfig/$(1).pc"
	chmod 644 "$(TO_LIB)/pkgconfig/$(1).pc"
endef

install-lib: lib ## Install the library alone
	$(call install_library,codls,src,Rank-deficient linear least squares,-lm)
	install -d "$(TO_CMAKE)"
	for file in codlsConfig.cmake codlsConfigVersion.cmake; do \
	    sed 's|@VERSION@|$(VERSION)|; s|@ABI@|$(ABI)|; s|@LIBDIR@|$(call for_sed,LIBDIR)|; s|@INCLUDEDIR@|$(call for_sed,INCLUDEDIR)|' \
	        src/lib/$$file.in > "$(TO_CMAKE)/$$file" && chmod 644 "$(TO_CMAKE)/$$file" || exit; done

install: all install-lib ## Install everything under DESTDIR and PREFIX (/usr/local), or LIBDIR and its kin
	$(call install_library,codls_mp,mp-reference,The MPFR twin of codls,$(TWIN_LIBS))
	install -D -t "$(TO_BIN)" $(BUILD)/codls
	install -D -m 644 -t "$(TO_MAN)" docs/codls.1
	install -D -m 644 -t "$(TO_DATA)/examples" $(addprefix docs/examples/,$(EXAMPLES))

uninstall: ## Remove what install installed
	rm -f "$(TO_BIN)/codls" "$(TO_MAN)/codls.1" $(foreach file,$(EXAMPLES),"$(TO_DATA)/examples/$(file)") \
	    $(foreach name,codls codls_mp,"$(TO_INCLUDE)/$(name).h" "$(TO_LIB)/pkgconfig/$(name).pc" \
	        $(foreach end,a so so.$(ABI) so.$(VERSION),"$(TO_LIB)/lib$(name).$(end)"))
	rm -f "$(TO_CMAKE)/codlsConfig.cmake" "$(TO_CMAKE)/codlsConfigVersion.cmake"
	rmdir "$(TO_CMAKE)" "$(TO_DATA)/examples" "$(TO_DATA)" 2>/dev/null || true

dist: ## Make the source archive, build/codls-VERSION.tar.gz
	@mkdir -p $(BUILD)
	tar -czf $(BUILD)/codls-$(VERSION).tar.gz --sort=name --owner=0 --group=0 --exclude=__pycache__ --exclude=src/python/build --exclude=src/python/dist --exclude=libcodls.so --exclude='*.egg-info' \
	    --transform 's,^,codls-$(VERSION)/,S' Makefile README.md LICENSE .ci .clang-format .clang-tidy .eslintrc.json .flake8 \
	    .gitignore docs mp-reference proofs spec src tests

include src/lab/lab.mk
include tests/checks.mk
include proofs/proofs.mk
-include $(wildcard $(BUILD)/obj/*/*.d $(BUILD)/obj/*/*/*.d $(BUILD)/obj/*/*/*/*.d)
