"""Random property graphs and path patterns, each with its text and its meaning."""

import operator

from pattern_reference import (Edge, Formula, GraphEdge, GraphNode, Group, Node, Quantifier,
                               elements_in)

RELATIONS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge,
             "=": operator.eq, "<>": operator.ne}
NODE_TESTS = [
    Formula(":A", lambda node: "A" in node.labels),
    Formula(":A|B", lambda node: bool(node.labels)),
    Formula(":!B", lambda node: "B" not in node.labels),
    Formula(":A&B", lambda node: len(node.labels) == 2),
    Formula(" {v: 1}", lambda node: node.v == 1),
]
EDGE_TESTS = [
    Formula(":a", lambda edge: edge.type == "a"),
    Formula(":a", lambda edge: edge.type == "a"),
    Formula(":b", lambda edge: edge.type == "b"),
    Formula(":a|b", lambda edge: edge.type != "c"),
    Formula(":!b", lambda edge: edge.type != "b"),
    Formula(":%&!(b|c)", lambda edge: edge.type == "a"),
    Formula(" {t: 1}", lambda edge: edge.t == 1),
]
BOUNDED = [Quantifier("{1,2}", 1, 2), Quantifier("{,2}", 0, 2), Quantifier("{2}", 2, 2),
           Quantifier("{1,3}", 1, 3), Quantifier("{0,1}", 0, 1), Quantifier("?", 0, 1)]
UNBOUNDED = [Quantifier("+", 1, None)] * 4 + [Quantifier("*", 0, None)] * 3 + \
    [Quantifier("{2,}", 2, None)]


def random_graph(rng):
    nodes = [GraphNode(i, frozenset(label for label in "AB" if rng.random() < 0.6),
                       rng.choice([0, 1, 1, 2, None])) for i in range(rng.randint(3, 5))]
    edges = []
    while len(edges) < 6:
        triple = rng.choice(nodes), rng.choice("aaabbc"), rng.choice(nodes)
        if any(edge[1:4] == triple for edge in edges):
            continue
        edges += [GraphEdge(len(edges) + i, *triple, rng.choice([0, 1, 1, 2, 3, None]),
                            rng.randint(1, 3))
                  for i in range(rng.choice([0, 1, 1, 1, 2]))] or [GraphEdge(None, *triple)]
    return nodes, edges


def turtle_of(nodes, edges):
    lines = []
    for node in nodes:
        lines.append(f":n{node.id} :id {node.id} " + "".join(f"; a :{x} " for x in node.labels)
                     + ("." if node.v is None else f"; :v {node.v} ."))
    for edge in edges:
        time = "" if edge.t is None else f"; :t {edge.t}"
        more = f"~ :e{edge.id} {{| :id {edge.id} ; :c {edge.c} {time} |}}" * (edge.id is not None)
        lines.append(f":n{edge.start.id} :{edge.type} :n{edge.end.id} {more} .")
    return "\n".join(lines)


def text_of(term):
    return "".join(map(text_of_element, term))


def text_of_element(element):
    clauses = "".join(f" {word} {formula.text}" for word, formula in
                      [("WHERE", element.where), ("WHILE", element.succession),
                       ("COST", element.cost)] if formula)
    quantifier = element.quantifier.text if element.quantifier else ""
    if isinstance(element, Group):
        inside = f" {element.separator} ".join(map(text_of, element.alternatives))
        name = f"{element.name} = " * bool(element.name)
        return f"({name}{element.restrictor} {inside}{clauses}){quantifier}"
    filler = element.name + (element.fits.text if element.fits else "") + clauses
    if isinstance(element, Node):
        return f"({filler})"
    left, right = {"->": ("-", "->"), "<-": ("<-", "-"), "-": ("-", "-")}[element.direction]
    return f"{left}[{filler}]{right}{quantifier}"


def compare(relation, a, b):
    return a is not None and b is not None and RELATIONS[relation](a, b)


def number_of(element, is_list):
    """A number that the variable of the element gives, which may be null."""
    name = element.name
    if is_list:
        return Formula(f"size({name})", lambda read: len(read(name)))
    if isinstance(element, Group):
        return Formula(f"length({name})", lambda read: read(name) and len(read(name).edges))
    key = "v" if isinstance(element, Node) else "t"
    return Formula(f"{name}.{key}", lambda read: getattr(read(name), key, None))


class Generator:
    """Makes terms whose names start with `prefix`."""

    def __init__(self, rng, prefix, quantifiers, has_costs):
        self.rng, self.prefix = rng, prefix
        self.quantifiers, self.has_costs = quantifiers, has_costs
        self.names = 0

    def chance(self, share):
        return self.rng.random() < share

    def name(self, share):
        self.names += 1
        return f"{self.prefix}{self.names}" if self.chance(share) else ""

    def node(self):
        return Node(self.name(0.5), self.rng.choice(NODE_TESTS) if self.chance(0.2) else None)

    def edge(self):
        edge = Edge(self.name(1 if self.has_costs else 0.5),
                    self.rng.choice(EDGE_TESTS) if self.chance(0.5) else None,
                    direction=self.rng.choice(["->", "->", "->", "<-", "-", "-"]))
        if self.has_costs:
            edge.cost = Formula(f"coalesce({edge.name}.c, 2)", lambda value: value.c or 2)
        return edge

    def link(self, depth, needs_edge):
        """An edge or a group, perhaps quantified."""
        quantifier = self.rng.choice(self.quantifiers) if self.chance(0.7 - 0.25 * depth) else None
        if quantifier and needs_edge and quantifier.min == 0:
            quantifier = None
        if depth == 2 or self.chance(0.5 + 0.25 * depth):
            link = self.edge()
        else:
            needs_edge = needs_edge or quantifier is not None
            terms = [self.term(depth + 1, needs_edge) for _ in range(self.rng.choice([1, 1, 2]))]
            link = Group(self.name(0.1), alternatives=terms)
            if len(terms) > 1 and self.chance(0.3):
                link.separator = "|+|"
        link.quantifier = quantifier
        return link

    def term(self, depth=0, needs_edge=False):
        term = []
        for i in range(self.rng.choice([1, 1, 1, 2, 2, 3][:6 - depth])):
            term += [self.node()] * (self.chance(0.8) and (depth > 0 or i > 0))
            term.append(self.link(depth, needs_edge and i == 0))
        term += [self.node()] * (self.chance(0.8) and depth > 0)
        nodes = [element for element in term if isinstance(element, Node)]
        if len(nodes) > 1 and self.chance(0.1):
            nodes[-1].name = nodes[0].name
        return term

    def add_conditions(self, term, outer):
        """A condition reads its own piece of the term, or `outer`, which are nodes."""
        for piece in term:
            elements = list(elements_in([piece]))
            for element, around in elements:
                inside = [each for each, _ in elements_in([element])]
                own = [number_of(each, theirs != around[:len(theirs)])
                       for each, theirs in elements if each.name and each in inside
                       and not (each is element and isinstance(each, Group))]
                others = [number_of(each, theirs != around[:len(theirs)])
                          for each, theirs in elements if each.name]
                others += [number_of(node, False) for node in outer]
                if own and self.chance(0.3):
                    element.where = self.comparison(own, own + others * self.chance(0.4))
                if own and around and not isinstance(element, Node) and self.chance(0.2):
                    element.succession = self.succession(own)

    def comparison(self, own, others):
        left, relation = self.rng.choice(own), self.rng.choice([*RELATIONS, "<>", ">=", "<="])
        number = self.rng.randint(0, 2)
        right = self.rng.choice(others) if self.chance(0.5) else \
            Formula(str(number), lambda read: number)
        return Formula(f"{left.text} {relation} {right.text}",
                       lambda read: compare(relation, left.value(read), right.value(read)))

    def succession(self, own):
        later, relation = self.rng.choice(own), self.rng.choice(list(RELATIONS))
        earlier = later if self.chance(0.7) else self.rng.choice(own)
        return Formula(f"{later.text} {relation} PREV({earlier.text})",
                       lambda read, before: compare(relation, later.value(read),
                                                    earlier.value(before)))
