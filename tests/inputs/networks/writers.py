"""A graph as tools and collections save it. Where a library writes the format, it does so here."""

import io
import re

import networkx as nx
import numpy as np
import pandas as pd
import scipy.io


def listed(row, top="", contacts=1):
    """An edge list. `row` may use a, b, n (from 1), t (a time), w (a weight) and x (a fraction)."""

    def write(graph, rng):
        edges = [rng.sample(edge, 2) for edge in [*graph.edges] * contacts]
        rng.shuffle(edges)
        rows = [
            row.format(a=a, b=b, n=n, t=31200 + n // 2 * 20, w=rng.randint(1, 5), x=rng.random())
            for n, (a, b) in enumerate(edges, start=1)
        ]
        return "\n".join([top] * bool(top) + rows) + "\n"

    return write


def by(writer, **options):
    def write(graph, rng):
        file = io.BytesIO()
        writer(graph, file, **options)
        return file.getvalue().decode()

    return write


def edited(write, pattern, replacement):
    def write_edited(graph, rng):
        text, count = re.subn(pattern, replacement, write(graph, rng))
        assert count
        return text

    return write_edited


def frame(headings, **options):
    return lambda graph, rng: pd.DataFrame(list(graph.edges), columns=headings).to_csv(**options)


def matrix(graph):
    return nx.to_pandas_adjacency(graph, sorted(graph), dtype=int)


def labelled(**options):
    return lambda graph, rng: matrix(graph).to_csv(**options)


def shuffled_matrix(graph, rng):
    table = matrix(graph) * 2.5
    return table[rng.sample(list(table), len(table))].to_csv(sep=";", decimal=",")


def r_matrix(graph, rng):
    table = matrix(graph)
    table.index, table.columns = [[f"{v}{n + 1}" for n in range(len(table))] for v in ("", "V")]
    return table.to_csv(quoting=2)


def market(form, **options):
    return by(lambda graph, file: scipy.io.mmwrite(file, form(matrix(graph).to_numpy()), **options))


def pajek(section):
    def write(graph, rng):
        nodes = rng.sample(list(graph), len(graph))
        graph = nx.relabel_nodes(graph, {node: n for n, node in enumerate(nodes, start=1)})
        top = [f"*Vertices {len(nodes)}", *(f'{n} "{v}"' for n, v in enumerate(nodes, start=1))]
        edges = [f"{a} {b} 1" for a, b in graph.edges]
        rows = {
            "*Edgeslist": nx.generate_adjlist(graph),
            "*Matrix": (" ".join(map(str, row)) for row in matrix(graph).to_numpy()),
            "*Arcs": [*edges[:2], "*Edges", *edges[2:]],
        }
        return "\n".join([*top, section, *rows[section]])

    return write


# These must be read, and keep the names.
PLAIN = {
    **{f"with {mark!r}": listed(f"{{a}}{mark}{{b}}", "from" + mark + "to") for mark in ",;\t| "},
    "SNAP": listed("{a}\t{b}", "# Nodes: 9 Edges: 9\n# FromNodeId\tToNodeId", contacts=2),
    "KONECT": listed("{a} {b} {w} {t}", "% sym positive\n% 9 9 9"),
    "Netzschleuder": listed("{a},{b},{w},{t}", "# source, target, weight, time"),
    "header in a comment": listed("{t} {a} {b}", "# t i j"),
    "Gephi's table": listed("{a},{b},Undirected,{n},,{x}", "Source,Target,Type,Id,Label,Weight"),
    "t,i,j": listed("{t},{a},{b}", "t,i,j", contacts=3),
    "id,node1,node2": listed("{n},{a},{b}", "id,node1,node2"),
    "SocioPatterns' table": listed("{n},{t},22,{a},{b}", ",contact_time,day,id1,id2"),
    "unknown headings": listed("{t},{a},{b},{x}", "time,giver,taker,weight"),
    "R's write.csv": listed('"{n}",{a},{b}', '"","V1","V2"'),
    "R's write.table": listed('"{n}" {a} {b}', '"V1" "V2"'),
    "pandas": frame(None),
    "pandas with headings": frame(["x", "y"], sep="\t"),
    "pandas' matrix": labelled(),
    "named corner": labelled(index_label="who", sep="\t"),
    "R's table of a matrix": labelled(sep=" ", index_label=False, quoting=2),
    "shuffled matrix": shuffled_matrix,
    "GraphML": by(nx.write_graphml),
    "bare GraphML": edited(by(nx.write_graphml), "<graphml [^>]*>", "<graphml>"),
    "GEXF 1.1": by(nx.write_gexf, version="1.1draft"),
    "GEXF 1.3": edited(by(nx.write_gexf), "www.gexf.net/1.2draft", "gexf.net/1.3"),
    "GML": by(nx.write_gml),
    "igraph's GML": edited(
        edited(by(nx.write_gml), "label", "name"), r"\Agraph ", 'Creator "R"\nVersion 1\ngraph\n'
    ),
    "graph-tool's GML": edited(by(nx.write_gml), "label", '_pos "0, 1" size NaN label'),
    "Pajek": by(nx.write_pajek),
    **{f"Pajek {section}": pajek(section) for section in ("*Edgeslist", "*Matrix", "*Arcs")},
}  # fmt: skip

# These must be read, but number the players afresh.
NAMELESS = {
    "R's matrix": r_matrix,
    "bare matrix": by(lambda graph, file: np.savetxt(file, matrix(graph))),
    "Matrix Market": market(scipy.sparse.coo_array, field="pattern"),
    "general Matrix Market": market(scipy.sparse.coo_array, symmetry="general"),
    "dense Matrix Market": market(np.asarray),
    "Network Repository": edited(market(scipy.sparse.coo_array), "%%", "%"),
}

# Only the values tell what these are. With each, the columns that hold the players.
HEADLESS = {
    "pairs": (listed("{a} {b}"), (1, 2)),
    "networkx": (by(nx.write_edgelist), (1, 2)),
    "counts": (listed("{a} {b} {w}"), (1, 2)),
    "fractions": (listed("{a},{b},{x}"), (1, 2)),
    "weights and times": (listed("{a},{b},{w},{t}"), (1, 2)),
    "contacts": (listed("{t} {a} {b}", contacts=3), (2, 3)),
    "SocioPatterns": (listed("{t}\t{a}\t{b}\t{w}A\t{w}A", contacts=3), (2, 3)),
    "dates": (listed("2020-01-0{w},{a},{b}"), (2, 3)),
    "arrows": (listed("{a} -> {b}"), (1, 3)),
    "R's unnamed columns": (listed('"{n}",{t},{a},{b}', '"","V1","V2","V3"', contacts=3), (3, 4)),
}
