# Installs operator_class.h and all that it includes, for extensions that add an operator class.
# PGXS's own HEADERS would put them all in one folder.

CLASS_HEADERS = opclass/operator_class.h server/server.h base/bits.h base/overlap.h \
	curve/address.h space/box.h space/coordinate.h space/scales.h space/shape.h
CLASS_HEADERS_DIR = $(DESTDIR)$(includedir_server)/extension/ubtree

.PHONY: install-class-headers uninstall-class-headers
install: install-class-headers
uninstall: uninstall-class-headers

install-class-headers:
	for header in $(CLASS_HEADERS); do \
		$(MKDIR_P) "$(CLASS_HEADERS_DIR)/$${header%/*}" && \
		$(INSTALL_DATA) "$(srcdir)/src/$$header" "$(CLASS_HEADERS_DIR)/$$header" || exit; \
	done

uninstall-class-headers:
	rm -rf '$(CLASS_HEADERS_DIR)'
