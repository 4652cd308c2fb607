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
