import pytest

import ulcz


def test_a_string_or_bytes_comes_back_as_bytes():
    sender, receiver = ulcz.Sender(alphabet="morse"), ulcz.Receiver(alphabet="morse")
    for message, expected in ("Grüße", "Grüße".encode()), (b"\xff\0", b"\xff\0"), (bytearray(), b""):
        assert receiver.receive(sender.send(message)) == expected


def test_damage_is_an_error_and_the_next_line_is_read():
    sender, receiver = ulcz.Sender(check=32), ulcz.Receiver(check=32)
    with pytest.raises(ulcz.Error):
        sender.send("two\nlines")
    with pytest.raises(ulcz.Error):
        receiver.receive(sender.send("All is well.")[1:])
    assert receiver.receive(sender.send("All is well.")) == b"All is well."


def test_messages_are_corrected_and_found_among_other_text():
    sender, receiver = ulcz.Sender(alphabet="morse", repair=2), ulcz.Receiver(alphabet="morse", repair=2)
    first, second = sender.send("All is well."), sender.send("Send more tea.")
    assert receiver.receive(first[:4] + first[5:]) == b"All is well."
    assert receiver.find(f"CQ CQ DE {first} QRZ {second} K") == [b"All is well.", b"Send more tea."]
    assert receiver.find("CQ CQ") == []


@pytest.mark.filterwarnings("ignore:.*English")
def test_a_sample_makes_lines_like_it_cheap(fixtures):
    *sample, line = (fixtures / "readings.txt").read_bytes().splitlines(keepends=True)
    letters = ulcz.Sender(sample=b"".join(sample)).send(line.strip())
    assert len(letters) < len(ulcz.Sender().send(line.strip()))
    assert ulcz.Receiver(sample=b"".join(sample)).receive(letters) == line.strip()


def test_a_doubtful_sample_gets_a_warning():
    with pytest.warns(UserWarning, match="English"):
        ulcz.Sender(sample=b"12,7;0x33\n" * 50)
