#pragma once

#include "multilevel/constraints/neighbors.h"
#include "structure/loads.h"

namespace kerf {

/// Lowers the greatest number of neighbours of a part towards `cap`, one at a time, while that seems worth the links
/// that it cuts. Parts may end a little over their limits. Keeps `contacts` up to date.
void prune_contacts(const Links& links, const Vertices& vertices, const Limits& limits, int cap, Parts& parts,
                    Contacts& contacts, Pool& pool);

}  // namespace kerf
