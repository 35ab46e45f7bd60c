// inet and cidr. A key is in the type's order, and those of a subnet's members are one run:
//
//   | 4 or 6 | the network's address | the bits of its mask | the host's address, if that differs |
#include "opclass/scalar.h"

namespace ubtree {
namespace {

class NetworkKey {
 public:
  // That of the network with the first `bits` of the address.
  NetworkKey(const inet* address, int bits) : length_(ip_addrsize(address)) {
    bytes_[0] = ip_family(address) == PGSQL_AF_INET ? 4 : 6;
    for (int i = 0; i < length_; ++i) {
      bytes_[1 + i] = ip_addr(address)[i] & ~(0xFF >> std::clamp(bits - 8 * i, 0, 8));
    }
    bytes_[1 + length_] = static_cast<uint8>(bits);
  }

  // Beyond the keys of all that lies within the network.
  NetworkKey end_of_members() const {
    NetworkKey end = *this;
    for (int i = 0; i < length_; ++i) {
      end.bytes_[1 + i] |= 0xFF >> std::clamp(bytes_[1 + length_] - 8 * i, 0, 8);
    }
    end.bytes_[1 + length_] = 0xFF;
    return end;
  }

  // Beyond the keys that have this address and this mask.
  NetworkKey next_mask() const {
    NetworkKey next = *this;
    ++next.bytes_[1 + length_];
    return next;
  }

  std::string_view view() const {
    return {reinterpret_cast<const char*>(bytes_.data()), static_cast<size_t>(length_) + 2};
  }

 private:
  int length_;
  std::array<uint8, 18> bytes_{};
};

std::string_view encode_network(const ColumnType& /*column*/, Datum value, Coordinate* /*slots*/) {
  const inet* address = DatumGetInetPP(value);
  const NetworkKey network(address, ip_bits(address));
  const std::string_view host(reinterpret_cast<const char*>(ip_addr(address)),
                              ip_addrsize(address));
  auto* key = static_cast<char*>(palloc(2 * network.view().size()));
  size_t length = network.view().copy(key, network.view().size());
  if (host != network.view().substr(1, host.size())) length += host.copy(key + length, host.size());
  return {key, length};
}

// Makes the best of any string.
inet* address_near(std::string_view key) {
  auto* address = static_cast<inet*>(palloc0(sizeof(inet)));
  ip_family(address) = key < "\5" ? PGSQL_AF_INET : PGSQL_AF_INET6;
  const size_t length = ip_addrsize(address);
  ip_bits(address) = ip_maxbits(address);
  if (key.size() > 1 + length) {
    ip_bits(address) = std::min<uint8>(key[1 + length], ip_maxbits(address));
  }
  if (!key.empty()) {
    key.copy(reinterpret_cast<char*>(ip_addr(address)), length,
             key.size() == 2 + 2 * length ? 2 + length : 1);
  }
  SET_INET_VARSIZE(address);
  return address;
}

Datum decode_network(const ColumnType& /*column*/, const Coordinate* /*slots*/,
                     std::string_view key) {
  return InetPGetDatum(address_near(key));
}

const char* show_network(const ColumnType& /*column*/, std::string_view key) {
  return text_of(INETOID, InetPGetDatum(address_near(key)));
}

void add_subnets(const inet* address, bool itself, Condition& condition) {
  const NetworkKey network(address, ip_bits(address));
  add_keys({(itself ? network : network.next_mask()).view(), true},
           KeyBound{network.end_of_members().view(), false}, condition);
}

// There is one for each length of mask.
void add_supernets(const inet* address, bool itself, Condition& condition) {
  for (int bits = 0; bits < ip_bits(address) + (itself ? 1 : 0); ++bits) {
    const NetworkKey network(address, bits);
    add_keys({network.view(), true}, KeyBound{network.next_mask().view(), false}, condition);
  }
}

void narrow_network(const ColumnType& column, const Comparison& comparison, Condition& condition);

// GiST's number for && is that of a B-tree's =.
constexpr StrategyNumber kNetworkOverlapStrategy = 43;

constexpr auto kNetworkMembers =
    ordered_members<INETOID, 5>({{{RTSubStrategyNumber, "<<", INETOID},
                                  {RTSubEqualStrategyNumber, "<<=", INETOID},
                                  {RTSuperStrategyNumber, ">>", INETOID},
                                  {RTSuperEqualStrategyNumber, ">>=", INETOID},
                                  {kNetworkOverlapStrategy, "&&", INETOID}}});

constexpr OperatorClass kNetwork{.ordered = true,
                                 .members = kNetworkMembers,
                                 .narrow = narrow_network,
                                 .keeping = Keeping::kKey,
                                 .encode_string = encode_network,
                                 .decode_string = decode_network,
                                 .show_string = show_network,
                                 .narrows = scalar_narrows};

void narrow_network(const ColumnType& column, const Comparison& comparison, Condition& condition) {
  switch (const StrategyNumber strategy = comparison.strategy) {
    case RTSubStrategyNumber:
    case RTSubEqualStrategyNumber:
      return add_subnets(DatumGetInetPP(comparison.value), strategy == RTSubEqualStrategyNumber,
                         condition);
    case RTSuperStrategyNumber:
    case RTSuperEqualStrategyNumber:
      return add_supernets(DatumGetInetPP(comparison.value), strategy == RTSuperEqualStrategyNumber,
                           condition);
    case kNetworkOverlapStrategy:
      add_subnets(DatumGetInetPP(comparison.value), true, condition);
      return add_supernets(DatumGetInetPP(comparison.value), false, condition);
    default:
      return narrow_scalar(kNetwork, column, comparison, condition);
  }
}

const OperatorClass* network_class(ColumnType& column) {
  return column.input == INETOID && column.keeps_strings ? &kNetwork : nullptr;
}

const ClassFinder kNetworkFinder(network_class);

}  // namespace
}  // namespace ubtree
