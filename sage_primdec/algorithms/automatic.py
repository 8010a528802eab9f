from .kawazoe_noro import decompose
