namespace hearsay::cli {}
