"""How an answer is told and kept: the result, its report, shared words and figures, the folder."""
