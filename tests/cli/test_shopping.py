"""Purchasing's tables as buyers have them."""

import pandas as pd
import pytest
from harness import advice, refusal, solve, write_input

ITEMS = "product,quantity\ntape,5\nglue,2"
FEES = "name,delivery_fee\nOstra,4\nKumo,6"


def shop(settings="", **tables):
    return write_input("shop", "purchasing", settings, **{"items": ITEMS} | tables)


@pytest.mark.parametrize(
    "tables",
    [
        {
            "offers": "product,supplier,price\ntape,Ostra,1.1\nTAPE,kumo,0.9\nglue,Ostra,3",
            "suppliers": FEES,
        },
        {
            "offers": "product,Ostra,Kumo\ntape,1.10,0.90\nglue,3,-\nrope,1,1",
            "suppliers": FEES,
            "orders": "name,funds\nMay,",
        },
        {"offers": ",tape,glue,Delivery fee\nOstra,1.1,3,4\nKumo,0.9,,6"},
    ],
)
def test_a_shopping_list_needs_no_orders_and_prices_may_be_a_matrix(tables):
    assert solve(shop(**tables), "--tables", "out")["cost"] == 5 * 1.1 + 2 * 3 + 4
    assert solve("shop", "--scale", "quantity[product=glue]=2", "--start", "out")["cost"] == 21.5


def test_spellings_of_a_product_are_one_unless_both_are_wanted():
    offers = "product,supplier,price\nlaptop,S,900\nLaptop,T,600"
    assert solve(shop(items="product\nlaptop", offers=offers))["cost"] == 600
    assert solve("shop", "--scale", "price[supplier=T]=2")["cost"] == 900
    assert solve(shop(items="product\nlaptop\nLaptop", offers=offers))["cost"] == 1500
    shop(items="product\nlaptop", offers=offers.replace("Laptop", "labtop"))
    assert solve("shop", *advice(refusal("solve", "shop"))[0])["cost"] == 900


def test_packs_are_bought_whole():
    offers = "product,supplier,price,pack_size\nnail,Ada,12,100\nnail,Bo,0.2,"
    for quantity, cost, bought in [(200, 24, 200), (101, 20.2, 101), (190, 24, 200)]:
        shop(items=f"product,quantity\nnail,{quantity}", offers=offers)
        assert solve("shop", "--tables", "out")["cost"] == cost
        assert list(pd.read_csv("out/purchases.csv").bought) == [bought]
    by_box = offers.replace("price,pack_size", "Price per box,Units per box")
    assert solve(shop(items="product,quantity\nnail,200", offers=by_box))["cost"] == 24
    shop(items="product,quantity\nnail,200", offers=offers.replace("price", "Unit price"))
    assert solve("shop", *advice(refusal("solve", "shop"))[0])["cost"] == 24


def test_rounding_up_reaches_a_least_quantity_where_that_is_cheaper():
    offers = "product,supplier,price,moq\ntape,A,0.2,10\ntape,B,3,1\nglue,A,1,50\nglue,A,2,"
    assert solve(shop(offers=offers))["cost"] == 5 * 3 + 2 * 2
    assert solve(shop("round_up = true", offers=offers))["cost"] == 10 * 0.2 + 2 * 2


def test_each_column_of_a_matrix_may_have_its_unit():
    offers = (
        "Product,Local,Local\n,Ostra,Kumo\n,EUR per 100,{}\ntape,110,0.9\nglue,300,4\nTotal,410,4.9"
    )
    assert solve(shop(offers=offers.format("€")))["cost"] == 5 * 0.9 + 2 * 3
    assert "is in JPY" in refusal("solve", shop(offers=offers.format("JPY")))


def test_an_offer_must_be_in_the_unit_of_its_item():
    items = "product,quantity,unit\nsand,2,{}\nglue,3,box"
    offers = "product,supplier,price,UoM\nsand,A,2,kg\nglue,A,1,Boxes"
    assert solve(shop(items=items.format("kilos"), offers=offers))["cost"] == 7
    shop(items=items.format("t"), offers=offers)
    assert solve("shop", *advice(refusal("solve", "shop"))[0])["cost"] == 7


def test_a_list_that_lacks_its_suppliers_is_no_matrix():
    assert "'supplier'" in refusal("solve", shop(offers="product,price,moq\ntape,1,1\nglue,2,1"))
