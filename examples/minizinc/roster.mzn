% The ward, with its house rule from rested.adl.
include "adl.mzn";
include "ward.mzn";
