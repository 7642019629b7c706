"""The countries and seas with which INSDC lets a /geo_loc_name begin, the former ones too."""

_NAMES = """
Afghanistan; Albania; Algeria; American Samoa; Andorra; Angola; Anguilla; Antarctica;
Antigua and Barbuda; Arctic Ocean; Argentina; Armenia; Aruba; Ashmore and Cartier Islands;
Atlantic Ocean; Australia; Austria; Azerbaijan; Bahamas; Bahrain; Baker Island; Baltic Sea;
Bangladesh; Barbados; Bassas da India; Belarus; Belgian Congo; Belgium; Belize; Benin; Bermuda;
Bhutan; Bolivia; Borneo; Bosnia and Herzegovina; Botswana; Bouvet Island; Brazil; British Guiana;
British Virgin Islands; Brunei; Bulgaria; Burkina Faso; Burma; Burundi; Cabo Verde; Cambodia;
Cameroon; Canada; Cape Verde; Cayman Islands; Central African Republic; Chad; Chile; China;
Christmas Island; Clipperton Island; Cocos Islands; Colombia; Comoros; Cook Islands;
Coral Sea Islands; Costa Rica; Cote d'Ivoire; Croatia; Cuba; Curacao; Cyprus; Czech Republic;
Czechia; Czechoslovakia; Democratic Republic of the Congo; Denmark; Djibouti; Dominica;
Dominican Republic; East Timor; Ecuador; Egypt; El Salvador; Equatorial Guinea; Eritrea; Estonia;
Eswatini; Ethiopia; Europa Island; Falkland Islands (Islas Malvinas); Faroe Islands; Fiji; Finland;
France; French Guiana; French Polynesia; French Southern and Antarctic Lands; Gabon; Gambia;
Gaza Strip; Georgia; Germany; Ghana; Gibraltar; Glorioso Islands; Greece; Greenland; Grenada;
Guadeloupe; Guam; Guatemala; Guernsey; Guinea; Guinea-Bissau; Guyana; Haiti;
Heard Island and McDonald Islands; Honduras; Hong Kong; Howland Island; Hungary; Iceland; India;
Indian Ocean; Indonesia; Iran; Iraq; Ireland; Isle of Man; Israel; Italy; Jamaica; Jan Mayen; Japan;
Jarvis Island; Jersey; Johnston Atoll; Jordan; Juan de Nova Island; Kazakhstan; Kenya;
Kerguelen Archipelago; Kingman Reef; Kiribati; Korea; Kosovo; Kuwait; Kyrgyzstan; Laos; Latvia;
Lebanon; Lesotho; Liberia; Libya; Liechtenstein; Line Islands; Lithuania; Luxembourg; Macau;
Macedonia; Madagascar; Malawi; Malaysia; Maldives; Mali; Malta; Marshall Islands; Martinique;
Mauritania; Mauritius; Mayotte; Mediterranean Sea; Mexico; Micronesia;
Micronesia, Federated States of; Midway Islands; Moldova; Monaco; Mongolia; Montenegro; Montserrat;
Morocco; Mozambique; Myanmar; Namibia; Nauru; Navassa Island; Nepal; Netherlands;
Netherlands Antilles; New Caledonia; New Zealand; Nicaragua; Niger; Nigeria; Niue; Norfolk Island;
North Korea; North Macedonia; North Sea; Northern Mariana Islands; Norway; Oman; Pacific Ocean;
Pakistan; Palau; Palmyra Atoll; Panama; Papua New Guinea; Paracel Islands; Paraguay; Peru;
Philippines; Pitcairn Islands; Poland; Portugal; Puerto Rico; Qatar; Republic of the Congo; Reunion;
Romania; Ross Sea; Russia; Rwanda; Saint Barthelemy; Saint Helena; Saint Kitts and Nevis;
Saint Lucia; Saint Martin; Saint Pierre and Miquelon; Saint Vincent and the Grenadines; Samoa;
San Marino; Sao Tome and Principe; Saudi Arabia; Senegal; Serbia; Serbia and Montenegro; Seychelles;
Siam; Sierra Leone; Singapore; Sint Maarten; Slovakia; Slovenia; Solomon Islands; Somalia;
South Africa; South Georgia and the South Sandwich Islands; South Korea; South Sudan;
Southern Ocean; Spain; Spratly Islands; Sri Lanka; State of Palestine; Sudan; Suriname; Svalbard;
Swaziland; Sweden; Switzerland; Syria; Taiwan; Tajikistan; Tanzania; Tasman Sea; Thailand;
The former Yugoslav Republic of Macedonia; Timor-Leste; Togo; Tokelau; Tonga; Trinidad and Tobago;
Tromelin Island; Tunisia; Turkey; Turkiye; Turkmenistan; Turks and Caicos Islands; Tuvalu; Uganda;
Ukraine; United Arab Emirates; United Kingdom; Uruguay; USA; USSR; Uzbekistan; Vanuatu; Venezuela;
Viet Nam; Virgin Islands; Wake Island; Wallis and Futuna; West Bank; Western Sahara; Yemen;
Yugoslavia; Zaire; Zambia; Zimbabwe
"""
PLACES = tuple(name.strip() for name in _NAMES.split(";"))
OTHER_NAMES = {
    "us": "USA",
    "u.s.a.": "USA",
    "united states": "USA",
    "united states of america": "USA",
    "uk": "United Kingdom",
    "great britain": "United Kingdom",
    "vietnam": "Viet Nam",
    "russian federation": "Russia",
    "republic of korea": "South Korea",
    "the netherlands": "Netherlands",
    "ivory coast": "Cote d'Ivoire",
}
"""What people write, in lower case, where it can mean only one of them."""
