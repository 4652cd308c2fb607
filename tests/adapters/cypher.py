"""Looking into Neo4j without the adapter."""


def rows(driver, text, **parameters):
    """A query's rows as tuples, sorted."""
    found = [tuple(record) for record in driver.execute_query(text, parameters).records]
    try:
        return sorted(found)
    except TypeError:
        return sorted(found, key=repr)


def operators(driver, text, **parameters):
    """The names of the operators that ran the query."""
    plans = [driver.execute_query(f"PROFILE {text}", parameters).summary.profile]
    for plan in plans:
        plans.extend(plan.get("children", []))
    return {plan["operatorType"].partition("@")[0] for plan in plans}


def shown(driver):
    """Every node and relationship that people query."""
    nodes = rows(driver, "MATCH (n:!TgBlock&!TgCatalog) RETURN labels(n), properties(n)")
    links = rows(driver, "MATCH (a)-[r]->(b) RETURN [type(r), a.id, b.id, b.pcc], properties(r)")
    return sorted(repr((what, sorted(properties.items()))) for what, properties in nodes + links)
