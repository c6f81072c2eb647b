// The whole library. docs/embedding.md is its manual.
#pragma once

#include "hearsay/check.h"
#include "hearsay/document.h"
#include "hearsay/error.h"
#include "hearsay/event.h"
#include "hearsay/limits.h"
#include "hearsay/monitor.h"
#include "hearsay/node.h"
#include "hearsay/prove.h"
#include "hearsay/spec.h"
#include "hearsay/verdicts.h"
