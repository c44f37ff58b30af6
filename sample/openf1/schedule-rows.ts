import { timeOfDayText } from "../clock.js";
import { cycle } from "../lists.js";
import { isQualifying, isRace, type Meeting, type Session } from "../world/calendar.js";
import { fictionalUrl } from "../world/names.js";
import { instant, keysOf, type Row } from "./row.js";

export function meetingRow(meeting: Meeting): Row {
  const { circuit, sessions } = meeting;
  return {
    meeting_key: meeting.key,
    meeting_name: meeting.name,
    meeting_official_name: `${meeting.name.toUpperCase()} ${meeting.year} (F1LAKE SAMPLE)`,
    ...venueOf(meeting),
    country_flag: fictionalUrl(`flags/${circuit.country.code}.png`),
    circuit_type: circuit.isStreet ? "Temporary - Street" : "Permanent",
    circuit_info_url: fictionalUrl(`circuits/${circuit.key}`),
    circuit_image: fictionalUrl(`circuits/${circuit.key}.png`),
    date_start: instant(cycle(sessions, 0).start),
    date_end: instant(cycle(sessions, -1).end),
  };
}

export function sessionRow(session: Session): Row {
  return {
    ...keysOf(session),
    session_type: isRace(session) ? "Race" : isQualifying(session) ? "Qualifying" : "Practice",
    session_name: session.name,
    date_start: instant(session.start),
    date_end: instant(session.end),
    ...venueOf(session.meeting),
  };
}

function venueOf({ circuit, year }: Meeting): Row {
  const { country, utcOffset } = circuit;
  return {
    circuit_key: circuit.key,
    circuit_short_name: country.town,
    country_key: country.key,
    country_code: country.code,
    country_name: country.name,
    location: country.town,
    gmt_offset: `${utcOffset < 0 ? "-" : ""}${timeOfDayText(Math.abs(utcOffset))}`,
    year,
    is_cancelled: false,
  };
}
