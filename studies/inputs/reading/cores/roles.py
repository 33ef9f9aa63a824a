"""The headings of a table of cores."""

from studies.inputs import units
from studies.inputs.reading.headings import OTHER_THINGS, Role

START = r"\b(from|start|begin|top|upper|min|von)\b"
END = r"\b(to|end|final|bottom|lower|max|bis)\b"
FROM_THE_SURFACE = r"\b(from|below|to) (the )?(exposed |concrete |outer |top )?(surface|face)\b"
DEPTH = Role(
    "depth",
    rf"\b(depths?|\w*tiefe|profondeur|profundidade?|profondit.|diepte|mid.?point)\b|{FROM_THE_SURFACE}|"
    rf"^({START}|{END})\W*([mc]m|in|inch(es)?)?\W*$|^([xz]\d?|distance|penetration)\W*([mc]m|in|inch(es)?)?\W*$",
    r"\b(distance|penetration|slices?|layers?|intervals?|increments?|horizons?|mid|middle|centre|center)\b|"
    rf"^(x|z)\b|{START}|{END}|^\W*([mc]m|inch(es)?)\W*$",
    r"\b(cover|water|carbonat\w+|bar|rebar|steel|crack|front|thickness|repair|"
    r"threshold|critical)\b|%|\bppm\b|\bkg\b|\bpcy\b|^(?!.*depth).*\b(no|number|id|date)\b",
    "nominal drill drilling sampling range",
    units.LENGTH,
    "Depths go down a column with the chloride beside them, or across the headings.",
)
REPEATED = (
    r"\b(tests?|reps?|replicates?|repeats?|duplicates?|dup|trials?|runs?|determinations?|det|"
    r"titrations?|analys[ie]s|aliquots?)(\b|\d)"
)
CHLORIDE = Role(
    "chloride",
    r"chlor|clor(ur|et)|\bcl(\b|\d)|concentration|\bppm\b|\bpcy\b|\bkg.?m.?3|\blb.?yd.?3|"
    r"%.*(binder|[cz]ement|concrete|sample)",
    r"%|\bcontent\b|^c ?[(\[]",
    r"^(?!.*(chlor|\bcl\b)).*\b(cement|binder|water|air|moisture) content|^(cement|"
    r"binder)\b(?!.*(chlor|\bcl\b))|"
    r"\b(humidity|moisture|threshold|critical|limit|porosity|uncertain\w*|error|sul(f|ph)ates?|so[34]|"
    r"alkali\w*|density|fit|fitted|model(led)?|predicted|calculated fit|residual|background|initial|"
    r"diffusi\w+|migration|flux|ratio|solution|recovery|rpd|diff|characteristic|envelope|"
    r"(upper|lower) bound|cumulative|rebar|steel|"
    r"difference|c[s0])\b|surface (cl\b|chlor|conc)",
    "mass weight dry binder cement cementitious material ion acid soluble lb pcy cubic yard gehalt "
    "duplicate replicate repeat rep dup trial run determination titration analysis "
    "aliquot after ciment zement",
    units.CHLORIDE,
)
REPEAT = Role("repeat", REPEATED)
BEFORE_EXPOSURE = (
    r"\b(at|on|upon|before|when|until|prior to) (first |start of )?(expos|immers|submer|ponding)"
)
AGE = Role(
    "age",
    r"\b(age|exposure|exposed|duration|alter)\b|^(time|t)\b|^(years?|days?)( (in|of) .*)?$",
    never=r"\b(zone|class|date|type|condition|curing|cured|start|first|loading|demould\w*|built)\b|"
    rf"{BEFORE_EXPOSURE}",
    plain="time period service structure sampling testing coring immersion since",
    dimension=units.TIME,
)
NAME = Role(
    "core",
    r"\b(cores?|profiles?|specimens?|samples?|id|name|label|location|(bore)?holes?|bohrkern)\b",
    never=OTHER_THINGS,
)
ROLES = (DEPTH, CHLORIDE, REPEAT, AGE, NAME)
