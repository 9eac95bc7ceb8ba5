-- Format 3 has the tables of format 2. It differs in what temporary_values, and the changes to it, may hold:
-- several values on a cell, a start, and += or -=. The second release would misread those, so a store
-- moves to this format with the first write of one, and not before.
--
-- field may end in the value's number on its cell, as in "content#1". value may go on after its end:
-- "RU until 2027-01-04T08:00:00Z from 2026-12-24T00:00:00Z as +=U".

UPDATE permctl SET format = 3;
