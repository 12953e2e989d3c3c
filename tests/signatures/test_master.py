from signatures.loader import load_knowledge
from tests.signatures.published import PUBLISHED


def test_the_published_signatures_are_as_printed():
    shipped = {
        key: {
            exam: (feature.value, feature.effectiveness)
            for exam, feature in fault.features.items()
            if not feature.model_labelled
        }
        for key, fault in load_knowledge().faults.items()
        if fault.origin.source == "inl_2014"
    }
    assert shipped == PUBLISHED
    assert (len(shipped), sum(map(len, shipped.values()))) == (19, 51)


def test_every_other_signature_is_marked_model_labelled():
    others = {key: fault.origin.source for key, fault in load_knowledge().faults.items() if key not in PUBLISHED}
    assert set(others.values()) == {"model-labelled"}
    assert {"tap_changer.contact_overheating", "fan.structural_degradation"} <= set(others)


def test_every_borrowed_limit_names_a_listed_source_and_how_well_it_is_confirmed():
    knowledge = load_knowledge()
    origins = [limit.origin for exam in knowledge.exams.values() for limit in exam.limits]
    origins += [table.origin for standard in knowledge.gas.standards.values() for table in standard.levels.values()]
    origins += [method.origin for method in knowledge.gas.methods.values()]
    assert {origin.source for origin in origins} <= set(knowledge.sources)
    assert [origin for origin in origins if origin.source != "model-labelled" and not origin.confirmed] == []


def test_a_limit_from_memory_says_so():
    knowledge = load_knowledge()
    assert "unconfirmed" in knowledge.cite(knowledge.exams["particle_count"].limits[0].origin)


def test_a_generator_transformer_has_no_tap_drive():
    knowledge = load_knowledge()
    assert set(knowledge.faults_of("transformer")) - set(knowledge.faults_of("gsu")) == {"tap_drive.erratic_operation"}
