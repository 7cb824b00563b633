error "cannot start"
